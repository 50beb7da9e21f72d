"""Where the paper's simulations are published, and where we look for them."""

import os
from pathlib import Path

Folder = str | os.PathLike[str]

REPOSITORY = "Howland-Lab/Unified-Momentum-Model"
COMMIT = "e55945a541db1a88d70b34f408dbf26a772f1c2c"
BASE_URL = f"https://raw.githubusercontent.com/{REPOSITORY}/{COMMIT}/figures/LES_data/"

ALIGNED = "LES_streamtube_data.mat"
POWER_MAP = "Cp_les_contour_data.mat"
YAWED = "fig6_uniform_data.csv"
NREL = "ct_data_les_tony.txt"
#: The planes of Fig. 1. A folder or a mirror without them still serves for all the rest.
PLANES = "LES_fields.mat"
SHA256 = {
    ALIGNED: "caaf76324a4571216553d33ddca65a03f581a097e2131237a6cbe92af90b9c4b",
    POWER_MAP: "764f4817fd50f2bf5b2470ce11807a01e69dfa90311388d7d31699b6faf84295",
    YAWED: "39f416576fb1ef64ad6b9961b89d7d94ee1969ac2ca570ab215b254735a4d8cf",
    NREL: "834cd54531bb705f345cb7a95ae1cf5ca8471113920237e71637e1f79cdaf280",
    PLANES: "3e2808606a82145140fb281cf5ac65e6cbccca211890abe35ea87a35043b487f",
}
HOW_TO_SUPPLY = (
    f"Copy {', '.join(SHA256)} from figures/LES_data of github.com/{REPOSITORY} "
    f"(commit {COMMIT[:7]}) into a folder, and name it with --les-dir or the setting UMM_LES_DIR."
)


def cache_folder() -> Path:
    """UMM_CACHE_DIR, or else the place that the system keeps for the user's caches."""
    import pooch

    return Path(os.environ.get("UMM_CACHE_DIR") or pooch.os_cache("umm-dashboard")) / "les"

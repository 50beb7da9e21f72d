"""One small rotor of our own, in each format. Its blade runs from 1 m to 20 m."""

import io
import math
import zipfile

ALPHA = [-180, -90, -10, 0, 12, 25, 90, 180]
CL = [0, 0, -0.7, 0.3, 1.5, 0.9, 0, 0]
CD = [0.05, 1.3, 0.02, 0.008, 0.02, 0.4, 1.3, 0.05]
SPAN, CHORD, TWIST = [0, 0.25, 1], [1.2, 1.8, 0.4], [18, 10, -1]


def windio(version):
    def angles(values):
        return [math.radians(value) if version == 1 else value for value in values]

    def polar(name, alpha, cl, cd):
        lift, drag = ("c_l", "c_d") if version == 1 else ("cl", "cd")
        table = (
            f"re: 3e6, {lift}: {{grid: {angles(alpha)}, values: {cl}}}, "
            f"{drag}: {{grid: {angles(alpha)}, values: {cd}}}"
        )
        table = table if version == 1 else f"re_sets: [{{{table}}}]"
        return f"  - name: {name}\n    polars:\n      - {{configuration: default, {table}}}\n"

    placed = {
        1: "airfoil_position: {grid: [0, 0.25, 1], labels: [round, thin, thin]}",
        2: """airfoils:
        - {name: round, spanwise_position: 0}
        - {name: thin, spanwise_position: 0.25, configuration: [default], weight: [1]}
        - {name: thin, spanwise_position: 1, configuration: [default], weight: [1]}""",
    }
    return f"""name: Sample rotor
assembly:
  number_of_blades: 2
  rotor_diameter: 40
components:
  hub:
    diameter: 2
    cone_angle: {angles([2.5])[0]}
  blade:
    reference_axis:
      z: {{grid: [0, 1], values: [0, 19]}}
    {"outer_shape_bem" if version == 1 else "outer_shape"}:
      chord: {{grid: {SPAN}, values: {CHORD}}}
      twist: {{grid: {SPAN}, values: {angles(TWIST)}}}
      {placed[version]}
airfoils:
{polar("round", [-180, 180], [0, 0], [0.5, 0.5])}{polar("thin", ALPHA, CL, CD)}"""


def polar_file(*tables):
    text = f'! AirfoilInfo\n"DEFAULT" InterpOrd\n@"coords.txt" NumCoords\n{len(tables)} NumTabs\n'
    for rows in tables:
        text += f"3.0 Re\nFalse InclUAdata\n{len(rows)} NumAlf ! rows\n! Alpha Cl Cd Cm\n"
        text += "".join("  ".join(f"{value:.4f}" for value in (*row, 0)) + "\n" for row in rows)
    return text


THIN = list(zip(ALPHA, CL, CD, strict=True))
MAIN, BLADE, ELASTODYN = "case/AeroDyn.dat", "parts/blade.dat", "case/ElastoDyn.dat"
AERODYN = {
    MAIN: """------- AERODYN v15 INPUT FILE -------
Sample rotor
True  TipLoss - Use the Prandtl tip-loss model?
   1  InCol_Alfa - column
   2  InCol_Cl - column
   3  InCol_Cd - column
   2  NumAFfiles - Number of airfoil files used (-)
"../parts/Air foils/round.dat"  AFNames - Airfoil file names (NumAFfiles lines)
"../parts/Air foils/thin.dat"
"../parts/blade.dat"  ADBlFile(1) - Blade #1
"../parts/blade.dat"  ADBlFile(2) - Blade #2
"unused"  ADBlFile(3) - Blade #3
""",
    BLADE: """------- AERODYN v15.00.* BLADE DEFINITION INPUT FILE -------
Sample blade
======  Blade Properties ======
   3   NumBlNds - Number of blade nodes
BlSpn BlCrvAC BlSwpAC BlCrvAng BlTwist BlChord BlAFID
(m) (m) (m) (deg) (deg) (m) (-)
0.0   0.0  0.0  0.0  18.0  1.2  1
4.75  0.0  0.0  0.0  10.0  1.8  2
19.0  0.0  0.0  0.0  -1.0  0.4  2
""",
    ELASTODYN: "--- ELASTODYN ---\nSample\n2 NumBl\n20 TipRad\n1 HubRad\n-2.5 PreCone(1)\n",
    "parts/Air foils/round.dat": polar_file([(0, 0, 0.5)]),
    "parts/Air foils/thin.dat": polar_file(THIN),
}


def upload(files):
    return {name: text.encode() for name, text in files.items()}


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    return folder


def zipped(files, method=zipfile.ZIP_DEFLATED):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", method) as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return stream.getvalue()

// A plot as SVG or PNG: Bokeh draws the axes and marks, inside the server's titles and legend.

const PNG_SCALE = 3

async function savePicture(app, {plot, format, figure, frame}) {
  const svg = frame.split("<!--plot-->").join(await drawOffscreen(figure, app.figures.get(plot)))
  const blob = new Blob([svg], {type: "image/svg+xml"})
  save(`${plot}.${format}`, format === "svg" ? blob : await rasterise(blob))
}

async function drawOffscreen(item, onPage) {
  const stage = document.createElement("div")
  stage.style = "position: fixed; left: -9999px; top: 0"
  document.body.append(stage)
  const view = await embed(item, stage)
  try {
    const {model} = view
    await painted()
    const shown = zoomed(onPage) ? onPage.ranges.map(({start, end}) => [start, end]) : onPage.wanted
    // New ranges can bring wider tick labels, which narrow the frame: so fit it again.
    for (let pass = 0; pass < 2; pass++) {
      const size = [model.inner_width, model.inner_height]
      fit({ranges: [model.x_range, model.y_range], wanted: shown, size, equal: onPage.equal}, [true, true])
      await painted()
      await painted()
    }
    return drawings(stage).map((svg) => new XMLSerializer().serializeToString(svg)).join("")
  } finally {
    discard(view)
    stage.remove()
  }
}

/** Bokeh draws a figure as one SVG element for each layer, inside its shadow roots. */
function drawings(node) {
  return [...node.querySelectorAll("*")].flatMap((element) =>
    element.matches("svg") ? [element] : element.shadowRoot ? drawings(element.shadowRoot) : [],
  )
}

async function rasterise(svg) {
  const image = new Image()
  image.src = URL.createObjectURL(svg)
  await image.decode()
  const canvas = document.createElement("canvas")
  canvas.width = image.width * PNG_SCALE
  canvas.height = image.height * PNG_SCALE
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height)
  URL.revokeObjectURL(image.src)
  return new Promise((resolve) => canvas.toBlob(resolve))
}

// A plot as SVG or PNG: Bokeh draws the axes and marks, inside the server's titles and legend.

const PNG_SCALE = 3

async function savePicture(app, {plot, format, figure, frame}) {
  const svg = frame.replace("<!--plot-->", await drawOffscreen(figure, app.figures.get(plot)))
  const blob = new Blob([svg], {type: "image/svg+xml"})
  save(`${plot}.${format}`, format === "svg" ? blob : await rasterise(blob))
}

async function drawOffscreen(item, onPage) {
  const stage = document.createElement("div")
  stage.style = "position: fixed; left: -9999px; top: 0"
  document.body.append(stage)
  const view = await embed(item, stage)
  try {
    for (const [i, range] of [view.model.x_range, view.model.y_range].entries()) {
      range.setv({start: onPage.ranges[i].start, end: onPage.ranges[i].end})
    }
    await view.ready
    await painted()
    return view.export("svg", false).ctx.get_serialized_svg(true)
  } finally {
    discard(view)
    stage.remove()
  }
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

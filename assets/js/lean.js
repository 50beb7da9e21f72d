// Two habits of BokehJS took half of an update's script time. Both changes only save work, and
// have no effect on a version of Bokeh that does these things another way.

// It asks for a computed style before each stroke and label, in case a theme sets --bk-*
// properties. We set none.
Bokeh.require("core/visuals/visual").VisualProperties.prototype._get_css_value = () => ""

// It writes each renderer's stylesheet again at each paint, which makes the browser restyle.
{
  const {prototype} = Bokeh.require("core/dom").InlineStyleSheet
  const update = prototype._update
  prototype._update = function (css) {
    if (css !== this.el.textContent) update.call(this, css)
  }
}

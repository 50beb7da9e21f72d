// Controls say what they do in attributes. `data-set` names a setting; `data-action` names an
// action, whose arguments are the other data attributes; `data-upload` names a kind of file.

const PIECE_BYTES = 512 * 1024
const FIELDS = "input:not([type=file], .slider *), select, textarea"

function startControls(app) {
  const {shadow} = app
  const editing = new WeakSet()

  function act(control, more) {
    const {set, key, focus, ...request} = control.dataset
    if (set) app.send({action: "change", settings: {[set]: more.value}})
    else if (request.action) app.send({...request, ...more})
  }

  function closeMenus(keep) {
    for (const menu of shadow.querySelectorAll("details.menu[open]")) {
      if (keep && menu.contains(keep)) continue
      if (menu.contains(shadow.activeElement)) menu.querySelector("summary").focus()
      menu.open = false
    }
  }

  shadow.addEventListener("click", ({target}) => {
    const button = target.closest("button[data-set], button[data-action]")
    closeMenus(button ? null : target)
    if (button) act(button, button.hasAttribute("value") ? {value: button.value} : {})
  })

  shadow.addEventListener("keydown", (event) => {
    if (event.key === "Escape") closeMenus()
    // A host such as JupyterLab would take what is typed into our controls for its own commands.
    const plain = !(event.ctrlKey || event.metaKey || event.altKey || event.key === "Escape")
    if (plain && !app.standalone) event.stopPropagation()
  })
  shadow.addEventListener("input", ({target}) => editing.add(target))
  shadow.addEventListener("focusout", ({target}) => target.form || editing.delete(target))

  shadow.addEventListener("change", ({target}) => {
    if (target.dataset.upload) {
      closeMenus()
      upload(app, target)
    } else if (target.matches(FIELDS) && !target.form) {
      editing.delete(target)
      act(target, {value: target.type === "checkbox" ? target.checked : target.value})
    }
  })

  shadow.addEventListener("submit", (event) => {
    const form = event.target
    if (!form.dataset.action) return
    event.preventDefault()
    for (const field of form.elements) editing.delete(field)
    act(form, Object.fromEntries(new FormData(form)))
  })

  // Every field shows the state's value again, so a refused entry does not linger.
  app.on("current", () => {
    for (const field of shadow.querySelectorAll(`.region :is(${FIELDS})`)) {
      if (editing.has(field)) continue
      if (field.options) for (const option of field.options) option.selected = option.defaultSelected
      else if (field.checked !== field.defaultChecked) field.checked = field.defaultChecked
      else if (field.hasAttribute("value") || field.type === "textarea") {
        if (field.value !== field.defaultValue) field.value = field.defaultValue
      }
    }
  })
}

function base64(blob) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader()
    reader.onload = () => resolve(reader.result.split(",")[1] ?? "")
    reader.onerror = () => reject(reader.error)
    reader.readAsDataURL(blob)
  })
}

async function upload(app, input) {
  const chosen = [...input.files]
  if (!chosen.length) return
  const kind = input.dataset.upload
  const whole = new Blob(chosen)
  const request = {action: "upload", kind, files: chosen.map((f) => [f.name, f.size]), at: 0, piece: ""}
  try {
    // Of a file over the limit only the size is sent, for Python to refuse.
    if (whole.size === 0 || whole.size > LIMITS[kind]) return await app.send(request)
    for (let at = 0; at < whole.size; at += PIECE_BYTES) {
      await app.send({...request, at, piece: await base64(whole.slice(at, at + PIECE_BYTES))})
      if (app.find(".toast.problem")) break // refused: the other pieces would hide the reason
    }
  } catch {
    app.send({action: "unreadable", name: chosen[0].name})
  } finally {
    input.value = ""
  }
}

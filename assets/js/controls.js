// Controls say what they do in attributes. `data-set` names a setting; `data-action` names an
// action, whose arguments are the other data attributes; `data-upload` names a kind of file.

const PIECE_BYTES = 512 * 1024
const FIELDS = "input:not([type=file]), select, textarea"
const editing = new WeakSet()

function act(control, more) {
  const {set, key, focus, ...request} = control.dataset
  if (set) umm.send({action: "change", settings: {[set]: more.value}})
  else if (request.action) umm.send({...request, ...more})
}

function closeMenus(keep) {
  for (const menu of document.querySelectorAll("details.menu[open]")) {
    if (keep && menu.contains(keep)) continue
    if (menu.contains(document.activeElement)) menu.querySelector("summary").focus()
    menu.open = false
  }
}

document.addEventListener("click", ({target}) => {
  const button = target.closest("button[data-set], button[data-action]")
  closeMenus(button ? null : target)
  if (button) act(button, button.hasAttribute("value") ? {value: button.value} : {})
})

document.addEventListener("keydown", ({key}) => key === "Escape" && closeMenus())
document.addEventListener("input", ({target}) => editing.add(target))
document.addEventListener("focusout", ({target}) => target.form || editing.delete(target))

document.addEventListener("change", ({target}) => {
  if (target.dataset.upload) return upload(target)
  if (!target.matches(FIELDS) || target.form) return
  editing.delete(target)
  act(target, {value: target.type === "checkbox" ? target.checked : target.value})
})

document.addEventListener("submit", (event) => {
  const form = event.target
  if (!form.dataset.action) return
  event.preventDefault()
  for (const field of form.elements) editing.delete(field)
  act(form, Object.fromEntries(new FormData(form)))
})

// Every field shows the server's value again, so a refused entry does not linger.
document.addEventListener("umm:current", () => {
  for (const field of document.querySelectorAll(`.region :is(${FIELDS})`)) {
    if (editing.has(field)) continue
    if (field.options) for (const option of field.options) option.selected = option.defaultSelected
    else if (field.checked !== field.defaultChecked) field.checked = field.defaultChecked
    else if (field.hasAttribute("value") || field.type === "textarea") {
      if (field.value !== field.defaultValue) field.value = field.defaultValue
    }
  }
})

function base64(blob) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader()
    reader.onload = () => resolve(reader.result.split(",")[1] ?? "")
    reader.onerror = () => reject(reader.error)
    reader.readAsDataURL(blob)
  })
}

async function upload(input) {
  const [file] = input.files
  if (!file) return
  closeMenus()
  const kind = input.dataset.upload
  const request = {action: "upload", kind, name: file.name, size: file.size, at: 0, piece: ""}
  try {
    // Of a file over the limit only the size is sent, for the server to refuse.
    if (file.size === 0 || file.size > umm.limits[kind]) return await umm.send(request)
    for (let at = 0; at < file.size; at += PIECE_BYTES) {
      await umm.send({...request, at, piece: await base64(file.slice(at, at + PIECE_BYTES))})
    }
  } catch {
    umm.send({action: "unreadable", name: file.name})
  } finally {
    input.value = ""
  }
}

// The two ways to choose a constant: by its purpose, and by its name.

/** Both are grouped by the question that a constant answers, as the command's help is. */
function fillMenus() {
  for (const question of PACKAGE.questions) {
    const group = Object.entries(PACKAGE.constants).filter(([, one]) => one.question === question);
    const buttons = group.map(([name, one]) => purposeButton(name, one.purpose));
    byId("purposes").append(element("section", {}, element("h2", {}, question), ...buttons));
    // What follows a title's comma would not fit in the menu.
    const options = group.map(([name, one]) => new Option(spelled(one.title.split(",")[0]), name));
    byId("constant").append(element("optgroup", { label: question }, ...options));
  }
  byId("constant").onchange = () => {
    switchTo(byId("constant").value);
    changed();
  };
}

function purposeButton(name, purpose) {
  const button = element("button", { type: "button", value: name }, purpose);
  button.onclick = () => {
    byId("purposes").open = false;
    byId("purposes").querySelector("summary").focus();
    switchTo(name);
    changed();
  };
  return button;
}

/** Show in both which constant is chosen. An empty name is none. */
function showChoice(name) {
  byId("constant").value = name;
  byId("purpose").textContent = name ? PACKAGE.constants[name].purpose : "Choose a purpose";
  for (const button of byId("purposes").querySelectorAll("button")) {
    button.setAttribute("aria-current", button.value === name);
  }
}

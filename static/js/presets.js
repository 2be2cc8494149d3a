// Without scripts a preset submits the form. With them it only fills the field.
for (const button of document.querySelectorAll("[data-kwh]")) {
  button.type = "button";
  button.removeAttribute("name");
  button.addEventListener("click", () => {
    document.getElementById("consumption").value = button.dataset.kwh;
    document.getElementById("unit").value = "kwh";
  });
}

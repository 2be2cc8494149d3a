// Most lists repeat one price in every band.
document.getElementById("fill-down")?.addEventListener("click", () => {
  let above = [];
  for (const row of document.querySelectorAll("#bands-group tr.form-row:not(.empty-form)")) {
    const prices = [...row.querySelectorAll("input[name*='-czk_']")];
    const hasEdge = row.querySelector("input[name$='-from_mwh']").value;
    if (hasEdge && prices.every((input) => !input.value)) {
      prices.forEach((input, index) => (input.value = above[index] ?? ""));
    }
    above = prices.map((input) => input.value);
  }
});

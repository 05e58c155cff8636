// The tables come at once. The charts follow a section at a time, so that the first screen can be read meanwhile.
document.addEventListener("click", ({ target }) => {
  if (target.dataset?.well != null) openWell(target.dataset.well);
});
drawListings();
drawCalendar();

const chartsDrawn = (async () => {
  for (const draw of [drawMap, drawLimits, drawBudget, drawTypeCurves, drawLookback, drawPrices]) {
    await new Promise((resume) => setTimeout(resume));
    await draw();
  }
})();

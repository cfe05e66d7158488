// Takes docs/workbench.png from the built page. Given a folder, it puts every view there instead,
// in light and dark, at desk and phone width.
import { join } from "node:path";
import { launchChromium, settled, WORKBENCH } from "../test/web/chromium.mjs";

const SCREENS = { desk: { width: 1440, height: 1400 }, phone: { width: 390, height: 844 } };
const [folder] = process.argv.slice(2);

async function photographViews(page) {
  for (const view of ["fit", "forecast", "compare", "backtest", "study", "benchmark"]) {
    await page.click(`nav a[href="#${view}"]`);
    await page.waitForSelector(`#${view}-view`);
    if (view === "study" || view === "benchmark") await page.click(`#${view}-run`);
    await settled(page, view);
    for (const [screen, viewport] of Object.entries(SCREENS)) {
      await page.setViewportSize(viewport);
      // Figures are drawn again shortly after a resize.
      await page.waitForTimeout(1200);
      for (const colorScheme of ["light", "dark"]) {
        await page.emulateMedia({ colorScheme });
        await page.screenshot({ path: join(folder, `${view}-${screen}-${colorScheme}.png`), fullPage: true });
      }
    }
  }
}

const browser = await launchChromium();
try {
  const page = await browser.newPage({ viewport: SCREENS.desk });
  await page.goto(WORKBENCH);
  await settled(page, "fit");
  for (const [id, value] of Object.entries({ variance: "gjr", distribution: "t" })) {
    await page.selectOption(`#${id}`, value);
    if ((await settled(page, "fit")) !== "done") throw new Error(await page.textContent("#fit-error"));
  }
  if (folder) await photographViews(page);
  else await page.screenshot({ path: "docs/workbench.png" });
} finally {
  await browser.close();
}

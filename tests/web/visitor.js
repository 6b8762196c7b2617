// What a visitor does on the playground, for the tests of it.
import { after, test } from "node:test";
import { startSite } from "./browser.js";
import { readPng } from "./pictures.js";

/** @import { BrowserContextOptions, Page } from "playwright-core" */
/** @import { Picture } from "./pictures.js" */

export const site = await startSite();
after(() => site.stop());

/** @type {(name: string, use: (page: Page) => Promise<void>, options?: BrowserContextOptions) => void} */
export function testPage(name, use, options) {
    test(name, () => site.visit("/", async (page) => {
        await expectSizes(page, "480 × 270 → 960 × 540");
        await use(page);
    }, options));
}

/** @type {(page: Page, text: string) => Promise<void>} */
export const expectSizes = (page, text) => page.getByRole("status").filter({ hasText: text }).waitFor();

/** @type {(page: Page, text: RegExp) => Promise<void>} */
export const expectMessage = (page, text) => page.getByRole("alert").filter({ hasText: text }).waitFor();

/** @type {(page: Page, group: string, name: string) => Promise<void>} */
export const choose = (page, group, name) =>
    page.getByRole("group", { name: group }).getByLabel(name, { exact: true }).check();

/** @type {(page: Page, path: string) => Promise<void>} */
export async function pick(page, path) {
    const [chooser] = await Promise.all([page.waitForEvent("filechooser"), page.getByText("Open a picture").click()]);
    await chooser.setFiles(path);
}

/** @type {(page: Page, press?: () => Promise<void>) => Promise<Picture>} */
export async function save(page, press = () => page.getByRole("button", { name: /^Save/ }).click()) {
    const [download] = await Promise.all([page.waitForEvent("download"), press()]);
    return readPng(await download.path());
}

/** The canvas as it is on the screen, without what lies over it. @param {Page} page */
export async function shown(page) {
    const style = "#stage > :not(canvas) { visibility: hidden } canvas { outline: none !important }";
    return readPng(await page.locator("canvas").screenshot({ style }));
}

/** The most pixels on a side of a texture. @param {Page} page */
export const gpuLimit = (page) => page.evaluate(() => {
    const gl = /** @type {WebGL2RenderingContext} */ (new OffscreenCanvas(1, 1).getContext("webgl2"));
    return /** @type {number} */ (gl.getParameter(gl.MAX_TEXTURE_SIZE));
});

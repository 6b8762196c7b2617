// The three.js example, in Chromium.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { DataUtils } from "three";
import { startSite } from "./browser.js";
import { assertAgrees, byCommand, readPng, shareWithin, upsideDown, writePfm } from "./pictures.js";

/** @import { Page } from "playwright-core" */

/** @param {Page} page */
const shown = async (page) => readPng(await page.screenshot({ style: "aside { visibility: hidden }" }));

/** The small image that the pass last read. @param {Page} page */
async function drawn(page) {
    const { width, height, halves } = await page.evaluate(async (path) => {
        const { composer, neural } = await import(path);
        const target = [composer.readBuffer, composer.writeBuffer].find((each) => each.texture === neural.source.value);
        const texels = new Uint16Array(4 * target.width * target.height);
        composer.renderer.readRenderTargetPixels(target, 0, 0, target.width, target.height, texels);
        return { width: target.width, height: target.height, halves: [...texels] };
    }, "/examples/web/three/main.js");
    return upsideDown({ width, height, values: halves.map(DataUtils.fromHalfFloat) });
}

const site = await startSite();
after(() => site.stop());

test("it shows the command's neural of its half-size frame", () => site.visit("/examples/web/three/", async (page) => {
    await page.getByText("Drawn at 240 × 160, shown at 480 × 320").waitFor();
    const first = await shown(page);
    assertAgrees(first, byCommand("neural", writePfm(await drawn(page), 3)));

    await page.getByRole("checkbox").uncheck();
    assert.ok(shareWithin(await shown(page), first, 4) < 0.95, "bilinear looks like neural");
    await page.getByRole("checkbox").check();

    await page.mouse.move(240, 220);
    await page.mouse.down();
    await page.mouse.move(280, 230);
    await page.mouse.up();
    assert.ok(shareWithin(await shown(page), first, 4) < 0.9, "a drag did not turn the scene");

    await page.setViewportSize({ width: 401, height: 303 });
    await page.getByText("Drawn at 201 × 152").waitFor();
    assertAgrees(await shown(page), byCommand("neural", writePfm(await drawn(page), 3), "--size", "401x303"));
}, { viewport: { width: 480, height: 320 } }));

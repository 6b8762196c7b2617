// The live comparison in Chromium, against a supersampled frame. The test hands out the page's frames itself.
import assert from "node:assert/strict";
import { test } from "node:test";
import { startSite } from "./browser.js";
import { assertAgrees, paint, pixelAt, psnr, readPng, shareWithin, shrunken } from "./pictures.js";
import { choose, expectMessage, site } from "./visitor.js";

/** @import { Page } from "playwright-core" */

const [width, height] = [192, 128];

/** Runs in the page, before its scripts. `nextFrame()` then draws a frame, a thirtieth of a second after the last. */
function holdFrames() {
    /** @type {FrameRequestCallback[]} */
    const waiting = [];
    let frame = 0;
    window.requestAnimationFrame = (callback) => waiting.push(callback);
    Object.assign(window, { nextFrame: () => {
        ++frame;
        for (const callback of waiting.splice(0)) callback(frame * 1000 / 30);
    } });
}

/** @type {(url: string) => import("./pictures.js").Picture} */
const decode = (url) => readPng(Buffer.from(url.split(",")[1], "base64"));

/**
 * Draws some frames, and returns the last.
 * @param {Page} page
 * @param {number} count
 */
const frames = async (page, count) => decode(await page.locator("canvas").evaluate((canvas, left) => {
    while (left-- > 0) Object(window).nextFrame();
    return /** @type {HTMLCanvasElement} */ (canvas).toDataURL();
}, count));

/** The scene as it stands, with 16 samples a pixel, drawn without any of the passes. @param {Page} page */
const supersampled = async (page) => shrunken(decode(await page.evaluate(async (path) => {
    const { renderer, scene, camera } = await import(path);
    const canvas = renderer.domElement;
    const size = [canvas.width, canvas.height];
    renderer.setScissorTest(false);
    renderer.setSize(4 * size[0], 4 * size[1], false);
    const { EffectComposer } = await import("three/addons/postprocessing/EffectComposer.js");
    const { RenderPass } = await import("three/addons/postprocessing/RenderPass.js");
    const { OutputPass } = await import("three/addons/postprocessing/OutputPass.js");
    const composer = new EffectComposer(renderer);  // for its depth buffer, which the canvas lacks
    for (const pass of [new RenderPass(scene, camera), new OutputPass()]) composer.addPass(pass);
    composer.render();
    const url = canvas.toDataURL();
    renderer.setSize(...size, false);
    return url;
}, "/examples/web/live/live.js")), 4);

/** @type {(page: Page, left: string, right?: string) => Promise<void>} */
async function show(page, left, right = left) {
    await choose(page, "Left", left);
    await choose(page, "Right", right);
}

/**
 * Pauses, and scores temporal's picture and the other ways' at the same instant.
 * @param {Page} page
 * @param {string} label
 * @param {import("./pictures.js").Picture} temporal
 */
async function scoreWays(page, label, temporal) {
    const truth = await supersampled(page);
    /** @type {Record<string, number>} */
    const scores = { temporal: psnr(temporal, truth) };
    for (const way of ["bilinear", "neural", "full size"]) {
        await show(page, way);
        scores[way] = psnr(await frames(page, 1), truth);
    }
    await show(page, "temporal");
    const finding = `${label}: ${Object.entries(scores).map(([way, dB]) => `${way} ${dB.toFixed(2)} dB`).join(", ")}`;
    if (process.env.UPRES_REPORT) console.log(finding);
    return { scores, finding };
}

test("the live page", (t) => site.visit("/", async (page) => {
    await page.addInitScript(holdFrames);
    await page.getByRole("link", { name: "live scene" }).click();
    await page.getByRole("heading", { name: "live" }).waitFor();
    await page.locator("#message").waitFor({ state: "hidden" });
    await page.addStyleTag({ content: `#stage { flex: none; width: ${width}px; height: ${height}px }` });
    const box = await page.locator("#stage").boundingBox() ?? assert.fail();
    await show(page, "temporal");

    await t.test("temporal leads while things move and a drag orbits the camera", async () => {
        const before = await frames(page, 1);
        await page.mouse.move(box.x + 20, box.y + 60);
        await page.mouse.down();
        let picture = before;
        for (let i = 1; i <= 24; ++i) {
            await page.mouse.move(box.x + 20 + 0.25 * i, box.y + 60 + 0.2 * i);
            picture = await frames(page, 1);
        }
        await page.mouse.up();
        await page.getByRole("button", { name: "Pause" }).click();
        assert.ok(shareWithin(picture, before, 8) < 0.7, "the drag did not turn the scene");
        const { scores, finding } = await scoreWays(page, "moving", picture);
        assert.ok(scores.temporal > scores.neural + 0.5 && scores.neural > scores.bilinear, finding);
        assert.ok(scores["full size"] > scores.neural + 2, finding);
    });

    await t.test("temporal leads by more on a paused scene, and at another scale", async () => {
        await choose(page, "Scale", "1.5×");
        const { scores, finding } = await scoreWays(page, "still", await frames(page, 24));
        assert.ok(scores.temporal > scores.neural + 3, finding);
        assert.equal(await page.getByRole("status").innerText(), `128 × 86 → ${width} × ${height}`);
    });

    await t.test("the divider parts two ways, and only Play moves the scene", async () => {
        await show(page, "neural");
        const left = await frames(page, 1);
        await show(page, "full size");
        const right = await frames(page, 1);
        await show(page, "neural", "full size");
        for (let i = 0; i < 5; ++i) await page.getByRole("slider", { name: "Divider" }).press("ArrowLeft");
        const parted = paint(width, height, (x, y) => pixelAt(x < Math.round(0.4 * width) ? left : right, x, y));
        assertAgrees(await frames(page, 1), parted, 0);
        await page.getByRole("button", { name: "Play" }).click();
        assert.ok(shareWithin(await frames(page, 2), parted, 8) < 0.99, "nothing moved");
    });

    await t.test("larger pixels make a smaller canvas", async () => {
        await show(page, "temporal");
        await choose(page, "Pixels", "4×");
        assert.equal((await frames(page, 1)).width, width / 4);
        assert.deepEqual(await page.locator("canvas").boundingBox(), box);
    });
}));

test("a browser without WebGL 2 is told so", async (t) => {
    const without = await startSite(["--disable-webgl2"]);
    t.after(() => without.stop());
    await without.visit("/examples/web/live/", (page) => expectMessage(page, /needs WebGL 2/));
});

// The playground in Chromium, worked as a visitor works it: by mouse, touch and keyboard.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { after, test } from "node:test";
import { startSite } from "./browser.js";
import {
    assertAgrees, byCommand, cutting, paint, pixelAt, readPng, samplePath, scratch, shareWithin, writePng,
} from "./pictures.js";

/** @import { BrowserContextOptions, Page } from "playwright-core" */
/** @import { Picture } from "./pictures.js" */

const site = await startSite();
after(() => site.stop());

/** @type {(name: string, use: (page: Page) => Promise<void>, options?: BrowserContextOptions) => void} */
function testPage(name, use, options) {
    test(name, () => site.visit("/", async (page) => {
        await expectSizes(page, "480 × 270 → 960 × 540");
        await use(page);
    }, options));
}

/** @type {(page: Page, text: string) => Promise<void>} */
const expectSizes = (page, text) => page.getByRole("status").filter({ hasText: text }).waitFor();

/** @type {(page: Page, text: RegExp) => Promise<void>} */
const expectMessage = (page, text) => page.getByRole("alert").filter({ hasText: text }).waitFor();

/** @type {(page: Page, group: string, name: string) => Promise<void>} */
const choose = (page, group, name) =>
    page.getByRole("group", { name: group }).getByLabel(name, { exact: true }).check();

/** @type {(page: Page, path: string) => Promise<void>} */
async function pick(page, path) {
    const [chooser] = await Promise.all([page.waitForEvent("filechooser"), page.getByText("Open a picture").click()]);
    await chooser.setFiles(path);
}

/** @type {(page: Page, press?: () => Promise<void>) => Promise<Picture>} */
async function save(page, press = () => page.getByRole("button", { name: /^Save/ }).click()) {
    const [download] = await Promise.all([page.waitForEvent("download"), press()]);
    return readPng(await download.path());
}

/** The canvas as it is on the screen, without what lies over it. @param {Page} page */
async function shown(page) {
    const style = "#stage > :not(canvas) { visibility: hidden } canvas { outline: none !important }";
    return readPng(await page.locator("canvas").screenshot({ style }));
}

const picture = cutting(120, 90);
const picturePath = writePng(picture);

testPage("it opens on the sample, and saves the command's neural", async (page) => {
    assertAgrees(await save(page), byCommand("neural", samplePath));
});

testPage("each filter saves the command's pixels, at each scale and amount", async (page) => {
    const odd = writePng(cutting(101, 75));
    await pick(page, odd);
    await expectSizes(page, "101 × 75");
    const choices = [["bilinear", "1.5"], ["fsr", "2"], ["fsr", "3"], ["neural", "1.5"], ["neural", "4"]];
    for (const [filter, scale] of choices) {
        await choose(page, "Right", filter);
        await choose(page, "Scale", `${scale}×`);
        assertAgrees(await save(page), byCommand(filter, odd, "--scale", scale), filter === "fsr" ? 2 : 1);
    }
    await page.getByLabel("Strength of neural").press("End");
    assertAgrees(await save(page), byCommand("neural", odd, "--scale", "4", "--strength", "2"));
    await page.getByLabel("Sharpness of fsr").press("End");
    await choose(page, "Right", "fsr");
    assertAgrees(await save(page), byCommand("fsr", odd, "--scale", "4", "--stops", "0"), 2);
});

testPage("a picture keeps its alpha", async (page) => {
    const alphaAt = (/** @type {number} */ radius) => Math.min(Math.max(12 - radius / 4, 0), 1);
    const path = writePng(paint(120, 90, (x, y) => [...pixelAt(picture, x, y).slice(0, 3),
        alphaAt(Math.hypot(x - 60, y - 45)) * (x < 40 ? 0.1 : 1)]));
    await pick(page, path);
    await expectSizes(page, "120 × 90");
    assertAgrees(await save(page), byCommand("neural", path));
    await choose(page, "Right", "fsr");
    assertAgrees(await save(page), byCommand("fsr", path), 2);
});

testPage("a picture can be dropped or pasted", async (page) => {
    const input = await page.context().newCDPSession(page);
    const data = { items: [], files: [picturePath], dragOperationsMask: 1 };
    for (const type of /** @type {const} */ (["dragEnter", "dragOver", "drop"])) {
        await input.send("Input.dispatchDragEvent", { type, x: 200, y: 300, data });
    }
    await expectSizes(page, "120 × 90");
    assertAgrees(await save(page), byCommand("neural", picturePath));

    const pasted = writePng(cutting(64, 48));
    await page.evaluate((bytes) => navigator.clipboard.write(
        [new ClipboardItem({ "image/png": new Blob([Uint8Array.from(bytes)], { type: "image/png" }) })]),
    [...readFileSync(pasted)]);
    await page.keyboard.press("ControlOrMeta+V");
    await expectSizes(page, "64 × 48");
    assertAgrees(await save(page), byCommand("neural", pasted));
}, { permissions: ["clipboard-write"] });

testPage("shrinking first shows the truth, and each filter's PSNR", async (page) => {
    await pick(page, picturePath);
    await choose(page, "Scale", "3×");
    await page.getByRole("switch").check();
    await expectSizes(page, "40 × 30 → 120 × 90");
    const low = writePng(paint(40, 30, (x, y) => [0, 1, 2, 3].map((c) => [0, 1, 2, 3, 4, 5, 6, 7, 8].reduce(
        (sum, i) => sum + pixelAt(picture, 3 * x + i % 3, 3 * y + Math.floor(i / 3))[c] / 9, 0))));
    for (const filter of ["bilinear", "fsr", "neural"]) {
        const { values } = byCommand(filter, low, "--scale", "3");
        const squares = values.reduce((sum, value, i) => sum + (value - picture.values[i]) ** 2, 0);
        const score = await page.getByRole("row", { name: filter }).getByText("dB").innerText();
        const expected = -10 * Math.log10(squares / (120 * 90 * 3));
        assert.ok(Math.abs(parseFloat(score) - expected) < 0.02, `${filter} has ${score}, not ${expected}`);
    }
    assert.equal(await page.locator("#left-tag").innerText(), "truth");
    await choose(page, "Right", "truth");
    assertAgrees(await save(page), picture, 0);
    await page.getByRole("switch").uncheck();
    assertAgrees(await save(page), byCommand("neural", picturePath, "--scale", "3"));
});

testPage("the divider, the zoom and the pan show the right pixels", async (page) => {
    const [left, right] = [byCommand("bilinear", samplePath), byCommand("neural", samplePath)];
    const box = await page.locator("canvas").boundingBox() ?? assert.fail();
    /** @type {(zoom: number, corner: number[], divider: number) => Promise<void>} */
    const expectView = async (zoom, corner, divider) => assertAgrees(await shown(page), paint(600, 400, (x, y) =>
        pixelAt(x < divider ? left : right, corner[0] + Math.floor(x / zoom), corner[1] + Math.floor(y / zoom))));
    /** @type {(from: number[], to: number[]) => Promise<void>} */
    const drag = async (from, to) => {
        await page.mouse.move(box.x + from[0], box.y + from[1]);
        await page.mouse.down();
        await page.mouse.move(box.x + to[0], box.y + to[1]);
        await page.mouse.up();
    };
    await page.setViewportSize({ width: 900 + 600 - box.width, height: 720 + 400 - box.height });

    await page.getByLabel("Actual size").click();
    await expectView(1, [180, 70], 300);
    await drag([300, 100], [150, 100]);
    await drag([400, 200], [430, 180]);
    await expectView(1, [150, 90], 150);
    await page.mouse.move(box.x + 100, box.y + 100);
    await page.mouse.wheel(0, -300);
    await page.getByText("200%").waitFor();
    await expectView(2, [200, 140], 150);
    await page.keyboard.press("ArrowRight");
    await expectView(2, [224, 140], 150);
});

testPage("it works by keyboard alone", async (page) => {
    /** @type {(...keys: string[]) => Promise<void>} */
    const type = async (...keys) => {
        for (const key of keys) await page.keyboard.press(key);
    };
    const chooser = page.waitForEvent("filechooser");  // early, as the browser takes a moment to hand its dialog over
    const fitted = await shown(page);
    await type("Tab", "+");
    assert.ok(shareWithin(await shown(page), fitted, 1) < 0.9);
    await type("0");
    assertAgrees(await shown(page), fitted, 0);
    await type("Tab", "ArrowLeft", "ArrowLeft");
    assert.equal(await page.getByRole("slider", { name: "Divider" }).getAttribute("aria-valuenow"), "46");

    await type("Tab", "Tab", "Tab", "Tab", "Tab", "Enter");
    await (await chooser).setFiles(picturePath);
    await expectSizes(page, "120 × 90");
    await type("Tab", "ArrowRight", "Tab", "Tab", "Tab", "ArrowLeft", "Tab", "Tab", "Tab");
    assertAgrees(await save(page, () => type("Enter")),
        byCommand("neural", picturePath, "--scale", "3", "--strength", "0.95"));
});

testPage("it fits a phone, and two fingers zoom", async (page) => {
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
    const box = await page.locator("canvas").boundingBox() ?? assert.fail();
    const input = await page.context().newCDPSession(page);
    const fingers = (/** @type {number} */ span) =>
        [{ id: 0, x: 60, y: box.y + 130 - span / 2 }, { id: 1, x: 60, y: box.y + 130 + span / 2 }];
    await input.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: fingers(49) });
    await input.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: fingers(99) });
    await input.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    await page.getByText("150%").waitFor();  // twice the 75% at which 960 pixels fit in 360 at twice the density
    await page.getByRole("group", { name: "Scale" }).getByLabel("1.5×").tap();
    await expectSizes(page, "720 × 405");
    assert.equal((await save(page, () => page.getByRole("button", { name: /^Save/ }).tap())).width, 720);
}, { viewport: { width: 360, height: 740 }, deviceScaleFactor: 2, hasTouch: true, isMobile: true });

testPage("a video plays, pauses, seeks and saves its frame", async (page) => {
    // Lossless RGB, of the picture for a second and then of its negative.
    const negative = writePng(paint(120, 90, (x, y) => pixelAt(picture, x, y).map((v, c) => c < 3 ? 1 - v : 1)));
    const video = scratch(".webm");
    execFileSync("ffmpeg", ["-v", "error", "-r", "2", "-f", "image2pipe", "-i", "-", "-c:v", "libvpx-vp9", "-lossless",
        "1", "-pix_fmt", "gbrp", "-color_range", "pc", "-colorspace", "rgb", "-color_trc", "iec61966-2-1", video],
    { input: Buffer.concat([picturePath, picturePath, negative, negative].map((path) => readFileSync(path))) });
    await pick(page, video);
    await expectSizes(page, "120 × 90");
    const seek = await page.getByLabel("Place in the video").elementHandle();
    await page.waitForFunction((slider) => /** @type {HTMLInputElement} */ (slider).valueAsNumber >= 0.5, seek);
    await page.getByRole("button", { name: "Pause" }).click();
    await page.getByRole("button", { name: "Play" }).waitFor();

    for (const [key, frame] of [["End", negative], ["Home", picturePath]]) {
        await page.getByLabel("Place in the video").press(key);
        const expected = byCommand("neural", frame);
        let saved = await save(page);
        // The decoder takes a moment to seek.
        for (let i = 0; i < 5 && shareWithin(saved, expected, 1) < 0.5; ++i) saved = await save(page);
        assertAgrees(saved, expected);
    }
});

testPage("a video whose pixels are not square fills its display size", async (page) => {
    const video = scratch(".webm");
    execFileSync("ffmpeg", ["-v", "error", "-i", picturePath, "-vf", "setsar=3/2", "-pix_fmt", "yuv420p", video]);
    await pick(page, video);
    await expectSizes(page, "180 × 90");
    assert.equal(pixelAt(await save(page), 359, 179)[3], 1);
});

testPage("a file that is no picture is named, and the picture stays", async (page) => {
    for (const ending of [".txt", ".png", ".mp4"]) {
        const path = scratch(ending);
        writeFileSync(path, "These are words.");
        await pick(page, path);
        await expectMessage(page, new RegExp(`${ending}” is not a picture or a video`));
    }
    assert.equal((await save(page)).width, 960);
    await pick(page, picturePath);
    await page.getByRole("alert").waitFor({ state: "hidden" });
});

testPage("a result past the GPU's limit is refused, until the scale is less", async (page) => {
    const limit = await page.evaluate(() => {
        const gl = /** @type {WebGL2RenderingContext} */ (new OffscreenCanvas(1, 1).getContext("webgl2"));
        return gl.getParameter(gl.MAX_TEXTURE_SIZE);
    });
    await pick(page, writePng(paint(limit / 2 + 2, 2, (x) => [x % 2, 0, 0, 1])));
    await expectMessage(page, new RegExp(`would be ${limit + 4} × 4, .* limit is ${limit} .* smaller scale`));
    assert.ok(await page.getByRole("button", { name: /^Save/ }).isDisabled());
    await choose(page, "Scale", "1.5×");
    assert.equal((await save(page)).width, limit * 0.75 + 3);
    await pick(page, writePng(paint(limit + 1, 1, () => [0, 0, 0, 1])));
    await expectMessage(page, /Open a smaller picture/);
});

test("a browser without WebGL 2 is told so", async (t) => {
    const without = await startSite(["--disable-webgl2"]);
    t.after(() => without.stop());
    await without.visit("/", (page) => expectMessage(page, /needs WebGL 2/));
});

test("the server offers only what the pages need", async () => {
    assert.equal((await fetch(`${site.origin}/shaders/neural.glsl`)).status, 200);
    assert.equal((await fetch(`${site.origin}/CMakeLists.txt`)).status, 404);
});

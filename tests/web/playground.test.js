// The playground in Chromium, worked as a visitor works it: by mouse, touch and keyboard.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { startSite } from "./browser.js";
import {
    assertAgrees, byCommand, cutting, paint, pixelAt, psnr, samplePath, scratch, shareWithin, shrunken, writePng,
} from "./pictures.js";
import { choose, expectMessage, expectSizes, gpuLimit, pick, save, shown, site, testPage } from "./visitor.js";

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

testPage("a picture keeps its alpha, and the colour under clear pixels", async (page) => {
    const alphaAt = (/** @type {number} */ radius) => Math.min(Math.max(12 - radius / 4, 0), 1);
    const path = writePng(paint(120, 90, (x, y) => [...pixelAt(picture, x, y).slice(0, 3),
        alphaAt(Math.hypot(x - 60, y - 45)) * (x < 40 ? 0.1 : 1)]));
    await pick(page, path);
    await expectSizes(page, "120 × 90");
    const before = await shown(page);
    assertAgrees(await save(page), byCommand("neural", path));
    await page.locator("canvas").press("0");  // draws again
    assertAgrees(await shown(page), before, 0);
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
    const low = writePng(shrunken(picture, 3));
    for (const filter of ["bilinear", "fsr", "neural"]) {
        const score = await page.getByRole("row", { name: filter }).getByText("dB").innerText();
        const expected = psnr(byCommand(filter, low, "--scale", "3"), picture);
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
    await type("Tab", "Tab", "+");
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
    const limit = await gpuLimit(page);
    await pick(page, writePng(paint(limit / 2 + 2, 2, (x) => [x % 2, 0, 0, 1])));
    await expectMessage(page, new RegExp(`would be ${limit + 4} × 4, .* limit is ${limit} .* smaller scale`));
    assert.ok(await page.getByRole("button", { name: /^Save/ }).isDisabled());
    await choose(page, "Scale", "1.5×");
    assert.equal((await save(page)).width, limit * 0.75 + 3);
});

testPage("a refusal advises only what would help", async (page) => {
    const limit = await gpuLimit(page);
    await pick(page, writePng(paint(limit - 2, 2, () => [0, 0, 0, 1])));
    const noScaleFits = "side. Open a smaller picture, or turn on “Shrink first”.$";
    await expectMessage(page, new RegExp(`× 4, .*${noScaleFits}`));
    await choose(page, "Scale", "1.5×");
    await expectMessage(page, new RegExp(`× 3, .*${noScaleFits}`));
    await page.getByRole("switch").check();
    assert.equal((await save(page)).width, limit - 2);
    await pick(page, writePng(paint(limit + 1, 1, () => [0, 0, 0, 1])));
    await expectMessage(page, /side. Open a smaller picture.$/);
    await page.getByRole("row", { name: "neural" }).getByText("–").waitFor();
});

testPage("a message closes by its button or by Escape, over a picture or in place of one", async (page) => {
    const words = scratch(".txt");
    writeFileSync(words, "These are words.");
    const tooWide = writePng(paint(await gpuLimit(page) + 1, 1, () => [0, 0, 0, 1]));
    for (const path of [words, tooWide]) {
        for (const close of [() => page.getByLabel("Close the message").click(), () => page.keyboard.press("Escape")]) {
            await pick(page, path);
            await expectMessage(page, /picture/);
            await close();
            await page.locator("#message").waitFor({ state: "hidden" });
        }
    }
});

testPage("the divider stays on the picture, whatever its shape or zoom", async (page) => {
    const divider = page.getByRole("slider", { name: "Divider" });
    const stage = await page.locator("canvas").boundingBox() ?? assert.fail();
    /** From the middle of the stage, in pixels. @param {number} expected */
    const expectOffset = async (expected) => {
        await page.evaluate(() => new Promise(requestAnimationFrame));
        const { x, width } = await divider.boundingBox() ?? assert.fail();
        const offset = x + width / 2 - (stage.x + stage.width / 2);
        assert.ok(Math.abs(offset - expected) <= 1, `it is at ${offset}, not ${expected}`);
    };
    await divider.press("Home");
    await expectOffset(-stage.width / 2);
    await pick(page, writePng(cutting(20, 100)));
    await expectSizes(page, "20 × 100");
    await expectOffset(0);
    await divider.dragTo(page.locator("canvas"), { targetPosition: { x: 5, y: 300 } });
    await expectOffset(-stage.height / 10);
    await page.getByLabel("Actual size").click();
    await expectOffset(-20);
});

testPage("each side gets its filter back when the truth goes", async (page) => {
    await pick(page, picturePath);
    await choose(page, "Left", "fsr");
    await page.getByRole("switch").check();
    await choose(page, "Right", "bilinear");
    await choose(page, "Right", "truth");
    assert.deepEqual(await page.locator(".tag").allInnerTexts(), ["truth", "truth"]);
    await page.getByRole("switch").uncheck();
    assert.deepEqual(await page.locator(".tag").allInnerTexts(), ["fsr", "bilinear"]);
});

/** Runs in the page. Notes what the sign of work said in the last painted frame, whenever the GPU is given work. */
function watchSigns() {
    const sign = /** @type {HTMLElement} */ (document.getElementById("work"));
    const seen = /** @type {Set<string>} */ (new Set());
    let [painted, painting] = ["", ""];
    requestAnimationFrame(function onFrame() {
        [painted, painting] = [painting, sign.checkVisibility({ visibilityProperty: true }) ? sign.innerText : ""];
        requestAnimationFrame(onFrame);
    });
    const { prototype } = WebGL2RenderingContext;
    const { drawArrays } = prototype;
    prototype.drawArrays = function (...words) {
        if (this.getParameter(this.FRAMEBUFFER_BINDING)) seen.add(painted);
        drawArrays.apply(this, words);
    };
    return seen;
}

testPage("a large picture shows a sign of work before the page freezes, and until the work is done", async (page) => {
    const idle = () => page.locator("#work").waitFor({ state: "hidden" });
    await choose(page, "Right", "bilinear");
    await save(page);
    const seen = await page.evaluateHandle(watchSigns);
    await choose(page, "Scale", "3×");
    await expectSizes(page, "1440 × 810");
    await idle();
    await save(page);
    await idle();
    assert.deepEqual(await seen.evaluate((signs) => [...signs]), ["Enlarging…", "Saving…"]);
});

testPage("a double click, a click while it saves, and a held key each save once", async (page) => {
    await pick(page, picturePath);
    await expectSizes(page, "120 × 90");
    let downloads = 0;
    page.on("download", () => ++downloads);
    const button = page.getByRole("button", { name: /^Save/ });
    const enabled = () => button.click({ trial: true });

    await save(page);
    await enabled();
    // The second click of a double one, late enough that a small picture is saved by then.
    await page.mouse.down({ clickCount: 2 });
    await page.mouse.up({ clickCount: 2 });
    await enabled();
    await save(page, () => button.evaluate((/** @type {HTMLElement} */ each) => [1, 2].forEach(() => each.click())));
    await enabled();
    await save(page, () => page.keyboard.down("Enter"));
    await enabled();
    await page.keyboard.down("Enter");
    await page.keyboard.up("Enter");

    await choose(page, "Scale", "3×");
    assert.equal((await save(page)).width, 360);
    assert.equal(downloads, 4);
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

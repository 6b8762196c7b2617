// The playground on files as cameras, editors and browsers write them.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { assertAgrees, byCommand, cutting, paint, pixelAt, scratch, shareWithin, writePng } from "./pictures.js";
import { choose, expectMessage, expectSizes, pick, save, shown, testPage } from "./visitor.js";

/** @import { Picture } from "./pictures.js" */

const picture = cutting(120, 90);
const picturePath = writePng(picture);
const negativePath = writePng(paint(120, 90, (x, y) => pixelAt(picture, x, y).map((v, c) => c < 3 ? 1 - v : 1)));

/** The least ICC profile that describes Adobe RGB: its primaries under D50, and its gamma. Returns its path. */
function writeAdobeProfile() {
    const words = (/** @type {number[]} */ ...values) =>
        Buffer.from(Uint32Array.from(values).buffer).swap32().toString("latin1");
    const fixed = (/** @type {number[]} */ ...values) => words(...values.map((value) => Math.round(value * 65536)));
    const xyz = (/** @type {number[]} */ ...values) => `XYZ ${words(0)}${fixed(...values)}`;
    const gamma = `curv${words(0, 1, 563 << 16)}`;
    const tags = Object.entries({
        rXYZ: xyz(0.60974, 0.31111, 0.01947), gXYZ: xyz(0.20528, 0.62567, 0.06087),
        bXYZ: xyz(0.14919, 0.06322, 0.74457), wtpt: xyz(0.9642, 1, 0.8249), rTRC: gamma, gTRC: gamma, bTRC: gamma,
    });
    const start = 132 + 12 * tags.length;
    let [table, data] = [words(tags.length), ""];
    for (const [name, content] of tags) {
        table += name + words(start + data.length, content.length);
        data += content;
    }
    const header = `${words(start + data.length, 0, 0x02100000)}mntrRGB XYZ ${words(0, 0, 0)}acsp`.padEnd(68, "\0") +
        fixed(0.9642, 1, 0.8249);
    const path = scratch(".icc");
    writeFileSync(path, header.padEnd(128, "\0") + table + data, "latin1");
    return path;
}

/**
 * Lossless RGB, of the picture for half a minute and then of its negative. Returns its path.
 * A shorter one would be read to its end at once, and so give its duration away.
 * @param {string[]} flags for ffmpeg
 */
function writeVideo(...flags) {
    const path = scratch(".webm");
    const input = Buffer.concat([picturePath, negativePath].flatMap((each) => Array(60).fill(readFileSync(each))));
    execFileSync("ffmpeg", ["-v", "error", "-r", "2", "-f", "image2pipe", "-i", "-", "-c:v", "libvpx-vp9", "-lossless",
        "1", "-deadline", "realtime", "-pix_fmt", "gbrp", "-color_range", "pc", "-colorspace", "rgb", "-color_trc",
        "iec61966-2-1", ...flags, path], { input });
    return path;
}

/** @type {(picture: Picture, expected: number[], what: string) => void} */
function assertCentreIs(actual, expected, what) {
    const levels = pixelAt(actual, actual.width >> 1, actual.height >> 1).map((value) => Math.round(255 * value));
    assert.ok(expected.every((level, c) => Math.abs(levels[c] - level) <= 3), `${what} is ${levels}, not ${expected}`);
}

testPage("a picture with a colour profile is shown and saved in its own colours", async (page) => {
    const profile = writeAdobeProfile();
    for (const [ending, alpha] of Object.entries({ ".png": 128, ".jpg": 255, ".webp": 255 })) {
        const path = scratch(ending);
        const inAdobeRgb = writePng(paint(16, 16, () => [166, 54, 28, alpha].map((level) => level / 255)));
        execFileSync("convert", [inAdobeRgb, "-profile", profile, "-quality", "100", path]);
        await pick(page, path);
        await expectSizes(page, `${ending}: 16 × 16`);
        assertCentreIs(await save(page), [192, 51, 19, alpha], `the saved ${ending}`);
        if (alpha === 255) assertCentreIs(await shown(page), [192, 51, 19], `the shown ${ending}`);
    }
});

testPage("no filter lets the hidden colour of a clear picture show, shrunk first or not", async (page) => {
    const path = writePng(paint(48, 48, (x, y) => Math.hypot(x - 24, y - 24) < 15 ? [1, 1, 1, 1] : [0, 0, 0, 0]));
    await pick(page, path);
    await expectSizes(page, "48 × 48");
    await choose(page, "Right", "bilinear");
    assertAgrees(await save(page), byCommand("neural", path, "--strength", "0"));
    await page.getByRole("switch").check();
    for (const filter of ["bilinear", "fsr", "neural"]) {
        await choose(page, "Right", filter);
        const { values } = await save(page);
        const edge = values.filter((_, i) => i % 4 === 0 && values[i + 3] > 0.05 && values[i + 3] < 0.95);
        assert.ok(edge.length > 50 && Math.min(...edge) > 0.98, `${filter} darkens the edge to ${Math.min(...edge)}`);
    }
});

// A live WebM has neither a duration nor an index, like one that a browser recorded.
for (const [kind, flags] of Object.entries({ "a video": [], "a video with no stored duration": ["-live", "1"] })) {
    testPage(`${kind} plays, pauses, seeks and saves its frame`, async (page) => {
        await pick(page, writeVideo(...flags));
        await expectSizes(page, "120 × 90");
        await page.getByRole("button", { name: "Pause" }).click();
        const seek = page.getByLabel("Place in the video");
        for (const [key, frame] of [["End", negativePath], ["Home", picturePath]]) {
            await seek.press(key);
            const expected = byCommand("neural", frame);
            let saved = await save(page);
            // The decoder takes a moment to seek.
            for (let i = 0; i < 20 && shareWithin(saved, expected, 1) < 0.5; ++i) saved = await save(page);
            assertAgrees(saved, expected);
        }
        await page.getByRole("button", { name: "Play" }).click();
        await page.waitForFunction((slider) => /** @type {HTMLInputElement} */ (slider).valueAsNumber > 0,
            await seek.elementHandle());
    });
}

testPage("a playing video says to pause for its scores, and leaves a message alone", async (page) => {
    await pick(page, writeVideo());
    await expectSizes(page, "120 × 90");
    await page.getByRole("switch").check();
    await page.getByText("Pause the video").waitFor();
    await page.getByRole("row", { name: "neural" }).getByText("–").waitFor();
    await pick(page, writeAdobeProfile());
    await expectMessage(page, /is not a picture/);
    await page.getByRole("button", { name: "Pause" }).click();
    await page.getByRole("row", { name: "neural" }).getByText("dB").waitFor();
    assert.ok(await page.getByText("Pause the video").isHidden());
    assert.ok(await page.getByRole("alert").isVisible());
});

testPage("a video whose pixels are not square fills its display size", async (page) => {
    const video = scratch(".webm");
    execFileSync("ffmpeg", ["-v", "error", "-i", picturePath, "-vf", "setsar=3/2", "-pix_fmt", "yuv420p", video]);
    await pick(page, video);
    await expectSizes(page, "180 × 90");
    assert.equal(pixelAt(await save(page), 359, 179)[3], 1);
});

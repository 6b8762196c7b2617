// Pictures for the tests, the command's results for them, and the comparison of the two.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { PNG } from "pngjs";

/**
 * RGBA from the top row down, where 1 is white.
 * @typedef {{width: number, height: number, values: number[]}} Picture
 */

export const root = fileURLToPath(new URL("../..", import.meta.url));
const command = resolve(process.env.UPRES ?? join(root, "build/bin/upres"));
const folder = mkdtempSync(join(tmpdir(), "upres-web-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));

let files = 0;

/** A new path in a folder that lasts as long as the test. @param {string} ending */
export const scratch = (ending) => join(folder, `${++files}${ending}`);

/** @param {string[]} words */
export const upres = (...words) => execFileSync(command, words, { encoding: "utf8", stdio: "pipe" });

/**
 * @param {number} width
 * @param {number} height
 * @param {(x: number, y: number) => number[]} pixel
 * @returns {Picture}
 */
export function paint(width, height, pixel) {
    const values = Array.from({ length: width * height }, (_, i) => pixel(i % width, Math.floor(i / width))).flat();
    return { width, height, values };
}

/** @type {(picture: Picture, x: number, y: number) => number[]} */
export const pixelAt = ({ width, values }, x, y) => values.slice(4 * (y * width + x), 4 * (y * width + x + 1));

/** @param {Picture} picture */
export const upsideDown = (picture) =>
    paint(picture.width, picture.height, (x, y) => pixelAt(picture, x, picture.height - 1 - y));

/**
 * @param {string | Buffer} png
 * @returns {Picture}
 */
export function readPng(png) {
    const { width, height, data } = PNG.sync.read(typeof png === "string" ? readFileSync(png) : png);
    return { width, height, values: Array.from(data, (level) => level / 255) };
}

/** Returns its path. @param {Picture} picture */
export function writePng({ width, height, values }) {
    const png = new PNG({ width, height });
    png.data.set(values.map((value) => Math.round(value * 255)));
    const opaque = values.every((value, i) => i % 4 !== 3 || value === 1);
    const path = scratch(".png");
    writeFileSync(path, PNG.sync.write(png, { colorType: opaque ? 2 : 6 }));
    return path;
}

/**
 * Returns its path.
 * @param {Picture} picture
 * @param {1 | 3} channels
 */
export function writePfm(picture, channels) {
    const floats = Float32Array.from(upsideDown(picture).values.filter((_, i) => i % 4 < channels));
    const header = `${channels === 1 ? "Pf" : "PF"}\n${picture.width} ${picture.height}\n-1\n`;
    const path = scratch(".pfm");
    writeFileSync(path, Buffer.concat([Buffer.from(header), Buffer.from(floats.buffer)]));
    return path;
}

/**
 * What the command makes of a file, in 8 bits.
 * @param {string} filter
 * @param {string} input
 * @param {string[]} flags
 */
export function byCommand(filter, input, ...flags) {
    const output = scratch(".png");
    upres(filter, input, output, "--bits", "8", ...flags);
    return readPng(output);
}

export const samplePath = join(root, "examples/web/sample.png");
const sample = readPng(samplePath);

/**
 * A part of the sample picture with thin bars, tiles and a striped ball.
 * @param {number} width
 * @param {number} height
 */
export const cutting = (width, height) => paint(width, height, (x, y) => pixelAt(sample, 150 + x, 110 + y));

/**
 * The share of pixels in which no channel differs by more than `levels` of 8 bits.
 * @param {Picture} actual
 * @param {Picture} expected
 * @param {number} levels
 */
export function shareWithin(actual, expected, levels) {
    assert.deepEqual([actual.width, actual.height], [expected.width, expected.height]);
    let close = 0;
    for (let pixel = 0; pixel < actual.values.length; pixel += 4) {
        const apart = [0, 1, 2, 3].map((c) => Math.abs(actual.values[pixel + c] - expected.values[pixel + c]));
        if (Math.max(...apart) * 255 < levels + 0.5) ++close;
    }
    return close / (actual.width * actual.height);
}

/**
 * @param {Picture} actual
 * @param {Picture} expected
 * @param {number} levels
 */
export function assertAgrees(actual, expected, levels = 1) {
    const share = shareWithin(actual, expected, levels);
    const finding = `${(100 * share).toFixed(3)}% of pixels are within ${levels} level(s)`;
    if (process.env.UPRES_REPORT) console.log(finding);
    assert.ok(share >= 0.999, `only ${finding}`);
}

/**
 * In decibels, over red, green and blue.
 * @param {Picture} actual
 * @param {Picture} expected
 */
export function psnr(actual, expected) {
    assert.deepEqual([actual.width, actual.height], [expected.width, expected.height]);
    const squares = actual.values.map((value, i) => i % 4 < 3 ? (value - expected.values[i]) ** 2 : 0);
    return -10 * Math.log10(squares.reduce((sum, each) => sum + each) / (0.75 * squares.length));
}

/**
 * Each pixel is the mean of a square of the picture's.
 * @param {Picture} picture
 * @param {number} side
 */
export const shrunken = (picture, side) => paint(picture.width / side, picture.height / side, (x, y) => {
    const square = paint(side, side, (i, k) => pixelAt(picture, side * x + i, side * y + k)).values;
    return [0, 1, 2, 3].map((c) => square.reduce((sum, value, i) => i % 4 === c ? sum + value : sum, 0) / side ** 2);
});

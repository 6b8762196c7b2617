// The user shaders in mpv, against the command. It needs a display: tests/web/run gives it a virtual one.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import {
    assertAgrees, byCommand, cutting, paint, pixelAt, readPng, root, scratch, shareWithin, writePng,
} from "./pictures.js";

/**
 * Saves what mpv shows of a file in a window of this size, and returns the path.
 * @param {string} input
 * @param {string} size
 * @param {string[]} flags
 */
function capture(input, size, ...flags) {
    const [script, screenshot] = [scratch(".lua"), scratch(".png")];
    writeFileSync(script, `mp.register_event("playback-restart", function()
        mp.commandv("screenshot-to-file", [[${screenshot}]], "window")
        mp.command("quit")
    end)`);
    const complaints = execFileSync("mpv", ["--no-config", "--msg-level=all=error", "--pause", "--gpu-sw",
        "--gpu-context=x11egl", "--osc=no", "--osd-level=0", "--dither-depth=no", "--keepaspect=no",
        "--screenshot-high-bit-depth=no", `--geometry=${size}`, `--script=${script}`, ...flags, input],
    { encoding: "utf8", timeout: 120000 });
    assert.equal(complaints, "");
    return screenshot;
}

/** @type {(input: string, size: string, ...flags: string[]) => import("./pictures.js").Picture} */
const shown = (...words) => readPng(capture(...words));

/**
 * gpu-next crops before the shader runs, so the edge of its window differs from a cutting of the whole.
 * @param {import("./pictures.js").Picture} whole
 * @param {number} width
 * @param {number} height
 */
const middle = (whole, width, height) =>
    paint(width, height, (x, y) => pixelAt(whole, x + (whole.width - width) / 2, y + (whole.height - height) / 2));

const picture = writePng(cutting(160, 120));

test("the user shaders are made from today's plain files", () => {
    execFileSync(join(root, "tools/mpv_shaders.py"), ["--check"]);
});

for (const filter of ["neural", "fsr"]) {
    const shader = `--glsl-shader=${join(root, `shaders/mpv/${filter}.glsl`)}`;
    for (const output of ["--vo=gpu", "--vo=gpu-next"]) {
        // The last is wider only, as anamorphic video is.
        for (const size of ["320x240", "277x201", "214x120"]) {
            test(`${filter} with ${output} at ${size} gives the command's pixels`, () => {
                assertAgrees(shown(picture, size, output, shader), byCommand(filter, picture, "--size", size));
            });
        }

        test(`${filter} with ${output} follows a rotation`, () => {
            const upright = byCommand(filter, picture);
            assertAgrees(shown(picture, "320x240", output, shader, "--video-rotate=180"),
                paint(320, 240, (x, y) => pixelAt(upright, 319 - x, 239 - y)));
        });
    }

    for (const output of ["--vo=gpu", "--vo=gpu-next"]) {
        for (const [size, flag] of [["160x120", "--video-zoom=1"], ["320x160", "--panscan=1"]]) {
            test(`${filter} with ${output} and ${flag} shows the middle of the command's picture`, () => {
                const actual = middle(shown(picture, size, output, shader, "--keepaspect=yes", flag), 140, 100);
                assertAgrees(actual, middle(byCommand(filter, picture), 140, 100));
            });
        }
    }

    test(`${filter} runs on OpenGL ES`, () => {
        assertAgrees(shown(picture, "320x240", "--vo=gpu", "--opengl-es=yes", shader), byCommand(filter, picture));
    });

    test(`${filter} enlarges 4:2:0 video`, () => {
        const video = scratch(".y4m");
        execFileSync("ffmpeg", ["-v", "error", "-i", picture, "-pix_fmt", "yuv420p", video]);
        // The shader has mpv's RGB before it is rounded, and only this output can save that in 16 bits.
        const output = "--vo=gpu-next";
        const expected = byCommand(filter, capture(video, "160x120", output, "--screenshot-high-bit-depth=yes"));
        assertAgrees(shown(video, "320x240", output, shader), expected);
        assert.ok(shareWithin(shown(video, "320x240", output), expected, 1) < 0.9);
    });

    test(`${filter} leaves alone a picture that is not enlarged`, () => {
        for (const size of ["160x120", "200x90"]) {
            assertAgrees(shown(picture, size, "--vo=gpu", shader), shown(picture, size, "--vo=gpu"));
        }
    });
}

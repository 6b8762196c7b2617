// Runs every plain GLSL file, unedited, in WebGL 2. The host knows the names of the inputs, and nothing else of upres.
import assert from "node:assert/strict";
import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { blankPage, startSite } from "./browser.js";
import {
    assertAgrees, byCommand, cutting, paint, readPng, root, scratch, upres, upsideDown, writePfm, writePng,
} from "./pictures.js";

/** @import { Picture } from "./pictures.js" */

/**
 * A pass draws into half floats that later passes read as the samplers `as`. The last draws first into "bytes".
 * @typedef {{text: string, width: number, height: number, as: string[], newInputs?: Record<string, Picture>,
 *     uniforms?: Record<string, number[]>}} Pass
 */

/**
 * Runs in the page.
 * @param {{passes: Pass[], inputs: Record<string, Picture>, frame: number}} job
 * @returns {Picture}
 */
function host({ passes, inputs, frame }) {
    const gl = /** @type {WebGL2RenderingContext} */ (new OffscreenCanvas(1, 1).getContext("webgl2"));
    gl.getExtension("EXT_color_buffer_float");
    gl.getExtension("OES_texture_float_linear");
    /** @type {(format: number, width: number, height: number) => WebGLTexture} */
    const newTexture = (format, width, height) => {
        const texture = gl.createTexture();
        gl.bindTexture(gl.TEXTURE_2D, texture);
        gl.texStorage2D(gl.TEXTURE_2D, 1, format, width, height);  // whose sampler blends and repeats
        return texture;
    };
    /** @type {Map<string, WebGLTexture>} */
    const textures = new Map();
    /** @param {Record<string, Picture>} pictures */
    const upload = (pictures) => Object.entries(pictures).forEach(([name, { width, height, values }]) => {
        textures.set(name, newTexture(gl.RGBA32F, width, height));
        gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, width, height, gl.RGBA, gl.FLOAT, Float32Array.from(values));
    });
    const triangle = "#version 300 es\nvoid main() { gl_Position = vec4(ivec2(1, 2) & gl_VertexID, 0, 1) * 4.0 - " +
        "vec4(1, 1, 0, 3); }";
    const programs = new Map([...new Set(passes.map(({ text }) => text))].map((text) => {
        const program = gl.createProgram();
        for (const [stage, source] of new Map([[gl.VERTEX_SHADER, triangle], [gl.FRAGMENT_SHADER, text]])) {
            const shader = /** @type {WebGLShader} */ (gl.createShader(stage));
            gl.shaderSource(shader, source);
            gl.compileShader(shader);
            if (gl.getShaderInfoLog(shader)) throw new Error(String(gl.getShaderInfoLog(shader)));
            gl.attachShader(program, shader);
        }
        gl.linkProgram(program);
        return [text, program];
    }));

    upload(inputs);
    for (const { text, width, height, as, newInputs = {}, uniforms = {} } of passes) {
        const program = /** @type {WebGLProgram} */ (programs.get(text));
        gl.useProgram(program);
        upload(newInputs);
        gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer());
        const targets = as.map((name, i) => {
            const target = newTexture(name === "bytes" ? gl.RGBA8 : gl.RGBA16F, width, height);
            gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0 + i, gl.TEXTURE_2D, target, 0);
            return target;
        });
        gl.drawBuffers(as.map((_, i) => gl.COLOR_ATTACHMENT0 + i));
        for (const [unit, [name, texture]] of [...textures].entries()) {
            gl.activeTexture(gl.TEXTURE0 + unit);
            gl.bindTexture(gl.TEXTURE_2D, texture);
            gl.uniform1i(gl.getUniformLocation(program, name), unit);
        }
        for (const [name, values] of Object.entries({ upres_output_size: [width, height], ...uniforms })) {
            gl[values.length === 1 ? "uniform1fv" : "uniform2fv"](gl.getUniformLocation(program, name), values);
        }
        gl.uniform1i(gl.getUniformLocation(program, "upres_frame"), frame);
        gl.viewport(0, 0, width, height);
        gl.drawArrays(gl.TRIANGLES, 0, 3);
        as.forEach((name, i) => textures.set(name, targets[i]));
    }

    const { width, height } = passes[passes.length - 1];
    const bytes = new Uint8Array(4 * width * height);
    gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
    return { width, height, values: Array.from(bytes, (level) => level / 255) };
}

/**
 * The job and its result travel as JSON, which is many times faster than Playwright's own form. NaN is null in JSON.
 * @param {import("playwright-core").Page} page
 * @param {Parameters<typeof host>[0]} job
 * @returns {Promise<Picture>}
 */
const runHost = async (page, job) => JSON.parse(await page.evaluate(
    `JSON.stringify((${host})(${JSON.stringify(job).replace(/null(?=[,\]])/g, "NaN")}))`));

/**
 * Slanting slabs of different colours and depths, as they would be drawn at a size.
 * @param {number} width
 * @param {number} height
 * @param {number[]} shift in pixels
 */
function slabs(width, height, shift = [0, 0]) {
    /** @type {(pixel: (slab: number, u: number, v: number) => number[]) => Picture} */
    const draw = (pixel) => paint(width, height, (x, y) => {
        const [u, v] = [(x + 0.5 - shift[0]) / width, (y + 0.5 - shift[1]) / height];
        return pixel(Math.floor(5 * u + 2 * v) * 7 + Math.floor(4 * v - 1.3 * u + 2), u, v);
    });
    const level = (/** @type {number} */ angle) => Math.round(128 + 120 * Math.sin(angle)) / 255;
    return {
        guide: draw((slab, u, v) => [level(slab + 3 * u), level(2.3 * slab + v), level(4.1 * slab), 1]),
        signal: draw((slab, u, v) => [level(1.7 * slab + 9 * v), level(3 * slab + 20 * u), level(slab), 1]),
        depth: draw((slab, u, v) => [(2 + (slab * 5) % 11) * (1 + 0.2 * u * v), 0, 0, 1]),
    };
}

const site = await startSite();
after(() => site.stop());
const unused = new Set(readdirSync(join(root, "shaders")).filter((name) => name.endsWith(".glsl")));
const frame = 5;

/** @type {(name: string, size: {width: number, height: number}, ...as: string[]) => Pass} */
function pass(name, { width, height }, ...as) {
    unused.delete(`${name}.glsl`);
    return { text: readFileSync(join(root, `shaders/${name}.glsl`), "utf8"), width, height,
        as: as.length > 0 ? as : ["bytes"] };
}

/**
 * @param {string} filter the command's name for it
 * @param {Pass[]} passes
 * @param {Record<string, Picture>} inputs
 * @param {string[]} flags
 */
function testAgainstCommand(filter, passes, inputs, flags) {
    const [source, last] = [inputs.upres_source, passes[passes.length - 1]];
    test(`${filter}, ${source.width}x${source.height} to ${last.width}x${last.height}`, async () => {
        const expected = byCommand(filter, writePng(source), ...flags);
        await site.visit(blankPage, async (page) => {
            assertAgrees(await runHost(page, { passes, inputs, frame }), expected);
            if (inputs.upres_noise_tile) return;  // the noise is the CPU's only with row 0 at the top
            const flipped = Object.fromEntries(Object.entries(inputs).map(([name, each]) => [name, upsideDown(each)]));
            assertAgrees(upsideDown(await runHost(page, { passes, inputs: flipped, frame })), expected);
        });
    });
}

const colour = cutting(90, 70);
testAgainstCommand("rcas", [pass("rcas", colour)], { upres_source: colour }, []);

for (const size of [{ width: 180, height: 140 }, { width: 151, height: 101 }]) {
    const sized = ["--size", `${size.width}x${size.height}`];
    const inputs = { upres_source: colour };
    testAgainstCommand("easu", [pass("easu", size)], inputs, sized);
    testAgainstCommand("fsr", [pass("easu", size, "upres_source"), pass("rcas", size)], inputs, sized);
    testAgainstCommand("neural", [pass("neural_features", colour, "upres_neural_features"),
        pass("neural_detail", colour, "upres_neural_detail"), pass("neural", size)], inputs, sized);

    const [low, high] = [slabs(colour.width, colour.height), slabs(size.width, size.height)];
    const guides = { upres_source: low.signal, upres_guide: high.guide, upres_low_guide: low.guide };
    const guideFlags = ["--guide", writePng(high.guide), "--low-guide", writePng(low.guide)];
    testAgainstCommand("joint-bilateral", [pass("joint_bilateral", size)], guides, guideFlags);
    testAgainstCommand("side-window", [pass("side_window", size)], guides, guideFlags);

    const depths = { upres_source: low.signal, upres_depth: high.depth, upres_low_depth: low.depth };
    const depthFlags = ["--depth", writePfm(high.depth, 1), "--low-depth", writePfm(low.depth, 1)];
    testAgainstCommand("depth-aware", [pass("depth_aware", size)], depths, depthFlags);
    testAgainstCommand("depth-aware-noisy", [pass("depth_aware_noisy", size)],
        { ...depths, upres_noise_tile: readPng(join(root, "shaders/noise_tile.png")) },
        [...depthFlags, "--frame", String(frame)]);
}

for (const size of [{ width: 96, height: 72 }, { width: 77, height: 51 }]) {
    const [width, height] = [48, 36];
    test(`temporal, ${width}x${height} to ${size.width}x${size.height}, from a history of NaN`, async () => {
        const [jitters, speed] = [[[0, -0.17], [-0.25, 0.17], [0.25, -0.39], [-0.38, -0.06]], [0.7, -0.4]];
        const upres_motion = paint(width, height, () => [2 * speed[0], -speed[1], 0, 1]);
        const motionScale = [0.5, -1];
        const folder = scratch("");
        mkdirSync(join(folder, "in"), { recursive: true });
        writeFileSync(join(folder, "jitters.txt"), jitters.join("\n"));

        const passes = jitters.flatMap((upres_jitter, t) => {
            const { signal, depth } = slabs(width, height, speed.map((each, axis) => t * each + upres_jitter[axis]));
            copyFileSync(writePng(signal), join(folder, `in/${t}.png`));
            copyFileSync(writePfm(depth, 1), join(folder, `${t}.pfm`));
            const newInputs = { upres_source: signal, upres_depth: depth };
            const uniforms = { upres_jitter, upres_motion_scale: motionScale, upres_history_scale: [Math.sign(t)],
                upres_output_size: [size.width, size.height] };
            return [
                { ...pass("temporal_compare", signal, "upres_difference", "upres_recalled"), uniforms, newInputs },
                { ...pass("temporal_weigh", signal, "upres_controls", "upres_state"), uniforms },
                { ...pass("temporal", size, "bytes", "upres_history"), uniforms },
            ];
        });
        upres("temporal", join(folder, "in"), join(folder, "out/"), "--size", `${size.width}x${size.height}`,
            "--depth", join(folder, "{}.pfm"), "--vectors", writePfm(upres_motion, 3),
            "--vector-scale", String(motionScale), "--jitters", join(folder, "jitters.txt"));

        const inputs = { upres_motion, upres_state: paint(width, height, () => Array(4).fill(NaN)),
            upres_history: paint(size.width, size.height, () => Array(4).fill(NaN)) };
        await site.visit(blankPage, async (page) => {
            for (const t of [0, jitters.length - 1]) {
                const actual = await runHost(page, { passes: passes.slice(0, 3 * t + 3), inputs, frame });
                assertAgrees(actual, readPng(join(folder, `out/${t}.png`)), t > 0 ? 2 : 1);
            }
        });
    });
}

test("no plain file is left out", () => assert.deepEqual([...unused], []));

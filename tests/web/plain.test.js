// Runs every plain GLSL file, unedited, in WebGL 2. The host knows the names of the inputs, and nothing else of upres.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { blankPage, startSite } from "./browser.js";
import { assertAgrees, byCommand, cutting, paint, readPng, root, upsideDown, writePfm, writePng } from "./pictures.js";

/** @import { Picture } from "./pictures.js" */

/**
 * A pass draws into half floats that later passes read as the sampler `as`, or if it is the last, into bytes.
 * @typedef {{text: string, width: number, height: number, as?: string}} Pass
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
    const textures = new Map(Object.entries(inputs).map(([name, { width, height, values }]) => {
        const texture = newTexture(gl.RGBA32F, width, height);
        gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, width, height, gl.RGBA, gl.FLOAT, Float32Array.from(values));
        return [name, texture];
    }));

    const triangle = "#version 300 es\nvoid main() { gl_Position = vec4(ivec2(1, 2) & gl_VertexID, 0, 1) * 4.0 - " +
        "vec4(1, 1, 0, 3); }";
    gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer());
    for (const { text, width, height, as } of passes) {
        const program = gl.createProgram();
        for (const [stage, source] of new Map([[gl.VERTEX_SHADER, triangle], [gl.FRAGMENT_SHADER, text]])) {
            const shader = /** @type {WebGLShader} */ (gl.createShader(stage));
            gl.shaderSource(shader, source);
            gl.compileShader(shader);
            if (gl.getShaderInfoLog(shader)) throw new Error(String(gl.getShaderInfoLog(shader)));
            gl.attachShader(program, shader);
        }
        gl.linkProgram(program);
        gl.useProgram(program);
        const target = newTexture(as ? gl.RGBA16F : gl.RGBA8, width, height);
        gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, target, 0);
        for (const [unit, [name, texture]] of [...textures].entries()) {
            gl.activeTexture(gl.TEXTURE0 + unit);
            gl.bindTexture(gl.TEXTURE_2D, texture);
            gl.uniform1i(gl.getUniformLocation(program, name), unit);
        }
        gl.uniform2f(gl.getUniformLocation(program, "upres_output_size"), width, height);
        gl.uniform1i(gl.getUniformLocation(program, "upres_frame"), frame);
        gl.viewport(0, 0, width, height);
        gl.drawArrays(gl.TRIANGLES, 0, 3);
        if (as) textures.set(as, target);
    }

    const { width, height } = passes[passes.length - 1];
    const bytes = new Uint8Array(4 * width * height);
    gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
    return { width, height, values: Array.from(bytes, (level) => level / 255) };
}

/**
 * Slanting slabs of different colours and depths, as they would be drawn at a size.
 * @param {number} width
 * @param {number} height
 */
function slabs(width, height) {
    /** @type {(pixel: (slab: number, u: number, v: number) => number[]) => Picture} */
    const draw = (pixel) => paint(width, height, (x, y) => {
        const [u, v] = [(x + 0.5) / width, (y + 0.5) / height];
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

/** @type {(name: string, size: {width: number, height: number}, as?: string) => Pass} */
function pass(name, { width, height }, as) {
    unused.delete(`${name}.glsl`);
    return { text: readFileSync(join(root, `shaders/${name}.glsl`), "utf8"), width, height, as };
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
            assertAgrees(await page.evaluate(host, { passes, inputs, frame }), expected);
            if (inputs.upres_noise_tile) return;  // the noise is the CPU's only with row 0 at the top
            const flipped = Object.fromEntries(Object.entries(inputs).map(([name, each]) => [name, upsideDown(each)]));
            assertAgrees(upsideDown(await page.evaluate(host, { passes, inputs: flipped, frame })), expected);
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

test("no plain file is left out", () => assert.deepEqual([...unused], []));

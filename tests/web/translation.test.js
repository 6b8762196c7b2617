// scripts/translate-shader: WebGPU accepts every shader's WGSL and runs neural's, and Metal keeps the slots.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { after, test } from "node:test";
import { blankPage, startSite } from "./browser.js";
import { assertAgrees, byCommand, cutting, root, scratch, upres, writePng } from "./pictures.js";

/** @import { Picture } from "./pictures.js" */

const script = join(root, "scripts/translate-shader");

/** @type {(input: string, ending: string, ...flags: string[]) => string} */
function translate(input, ending, ...flags) {
    const output = scratch(ending);
    execFileSync(script, [input, output, ...flags], { stdio: "pipe" });
    return readFileSync(output, "utf8");
}

const plain = (/** @type {string} */ name) => join(root, "shaders", name);

/** @param {string} name */
function complete(name) {
    const path = scratch(`-${name}`);
    writeFileSync(path, upres("shader", name));
    return path;
}

/**
 * Runs in the page. Returns the extension that the device lacks, if any.
 * @param {string} code
 */
async function buildPipeline(code) {
    const adapter = /** @type {GPUAdapter} */ (await navigator.gpu.requestAdapter());
    const extensions = [...code.matchAll(/^enable (\w+);/gm)].map(([, name]) => name === "f16" ? "shader-f16" : name);
    const lacking = extensions.find((name) => !adapter.features.has(name));
    if (lacking) return lacking;
    const device = await adapter.requestDevice({ requiredFeatures: /** @type {GPUFeatureName[]} */ (extensions) });
    const module = device.createShaderModule({ code });
    const { messages } = await module.getCompilationInfo();
    if (messages.length > 0) throw new Error(messages.map((each) => `${each.lineNum}: ${each.message}`).join("\n"));
    if (code.includes("@compute")) await device.createComputePipelineAsync({ layout: "auto", compute: { module } });
    device.destroy();
    return "";
}

/**
 * Runs in the page: neural's three passes, each with its inputs bound by their names in the WGSL.
 * @param {{vertex: string, passes: string[], source: Picture, size: number[]}} job
 * @returns {Promise<Picture>}
 */
async function runNeural({ vertex, passes, source, size }) {
    const device = await /** @type {GPUAdapter} */ (await navigator.gpu.requestAdapter()).requestDevice();
    const { TEXTURE_BINDING, RENDER_ATTACHMENT, COPY_SRC, COPY_DST } = GPUTextureUsage;
    const usage = TEXTURE_BINDING | RENDER_ATTACHMENT | COPY_SRC | COPY_DST;
    const low = [source.width, source.height];
    const textures = {
        upres_source: device.createTexture({ size: low, format: "rgba8unorm", usage }),
        upres_neural_features: device.createTexture({ size: low, format: "rgba16float", usage }),
        upres_neural_detail: device.createTexture({ size: low, format: "rgba16float", usage }),
        destination: device.createTexture({ size, format: "rgba8unorm", usage }),
    };
    device.queue.writeTexture({ texture: textures.upres_source },
        Uint8Array.from(source.values, (value) => Math.round(value * 255)), { bytesPerRow: 4 * source.width }, low);
    const uniforms = device.createBuffer({ size: 16, usage: GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST });
    device.queue.writeBuffer(uniforms, 0, Float32Array.from(size));
    const views = new Map(Object.entries(textures).map(([name, texture]) => [name, texture.createView()]));

    const commands = device.createCommandEncoder();
    for (const [i, target] of Object.values(textures).slice(1).entries()) {
        const pipeline = device.createRenderPipeline({
            layout: "auto",
            vertex: { module: device.createShaderModule({ code: vertex }) },
            fragment: { module: device.createShaderModule({ code: passes[i] }), targets: [{ format: target.format }] },
        });
        const entries = [...passes[i].matchAll(/@binding\((\d+)\)\s*var\S* (\w+)/g)].map(([, binding, name]) =>
            ({ binding: Number(binding), resource: views.get(name) ?? { buffer: uniforms } }));
        const drawing = commands.beginRenderPass(
            { colorAttachments: [{ view: target.createView(), loadOp: "clear", storeOp: "store" }] });
        drawing.setPipeline(pipeline);
        drawing.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
        drawing.draw(3);
        drawing.end();
    }
    const buffer = device.createBuffer(
        { size: 4 * size[0] * size[1], usage: GPUBufferUsage.COPY_DST | GPUBufferUsage.MAP_READ });
    commands.copyTextureToBuffer({ texture: textures.destination }, { buffer, bytesPerRow: 4 * size[0] }, size);
    device.queue.submit([commands.finish()]);
    await buffer.mapAsync(GPUMapMode.READ);
    const values = Array.from(new Uint8Array(buffer.getMappedRange()), (level) => level / 255);
    return { width: size[0], height: size[1], values };
}

const site = await startSite();
after(() => site.stop());

test("every shader becomes WGSL that WebGPU accepts, and Metal", (t) => site.visit(blankPage, async (page) => {
    const isHlsl = (/** @type {string} */ name) => name.endsWith(".hlsl");
    const inputs = [...readdirSync(join(root, "shaders")).filter(isHlsl).map(plain),
        ...upres("shader", "--list").split("\n").filter(isHlsl).map(complete)];
    for (const input of inputs) {
        await t.test(basename(input).replace(/^\d+-/, ""), async (each) => {
            assert.match(translate(input, ".metal"), /^(kernel|fragment|vertex) \w+ main0\(/m);
            const lacking = await page.evaluate(buildPipeline, translate(input, ".wgsl"));
            if (lacking) each.skip(`translated, but this device has no ${lacking}`);
        });
    }
}));

test("neural's WGSL gives the command's pixels", () => site.visit(blankPage, async (page) => {
    const source = cutting(110, 70);
    const passes = [translate(plain("neural_features.hlsl"), ".wgsl"), translate(plain("neural_detail.hlsl"), ".wgsl"),
        translate(plain("neural.hlsl"), ".wgsl", "-D", "UPRES_STRENGTH=1.5")];
    const vertex = translate(complete("fullscreen.vert.hlsl"), ".wgsl");
    // WebGPU copies rows of a multiple of 64 pixels.
    assertAgrees(await page.evaluate(runNeural, { vertex, passes, source, size: [192, 140] }),
        byCommand("neural", writePng(source), "--size", "192x140", "--strength", "1.5"));
}));

test("slots keep their numbers, and a storage texture takes the format asked for", () => {
    const input = complete("easu_mobile.comp.hlsl");
    const [metal, wgsl] = [translate(input, ".metal"), translate(input, ".wgsl", "--format", "rgba8unorm")];
    for (const slot of ["buffer(0)", "texture(1)", "texture(3)", "sampler(3)"]) assert.ok(metal.includes(slot), slot);
    assert.match(wgsl, /@binding\(1\)\s*var \w+: texture_storage_2d<rgba8unorm, write>/);
    assert.match(wgsl, /@binding\(19\)\s*var \w+: sampler/);
});

test("a naga on the PATH is preferred", () => {
    const [programs, output] = [scratch("-bin"), scratch(".wgsl")];
    mkdirSync(programs);
    writeFileSync(join(programs, "naga"), "#!/bin/sh\necho '// by the local naga' >\"$2\"\n", { mode: 0o755 });
    const env = { ...process.env, PATH: `${programs}:${process.env.PATH}` };
    execFileSync(script, [plain("rcas.hlsl"), output], { env });
    assert.match(readFileSync(output, "utf8"), /by the local naga/);
});

test("a wrong input is explained, and nothing is written", () => {
    const [broken, output] = [scratch(".hlsl"), scratch(".wgsl")];
    writeFileSync(broken, "float4 main() : SV_Target0 { return nothing; }");
    for (const [cause, ...words] of [["is not a .hlsl file", plain("rcas.glsl")], ["No such file", plain("none.hlsl")],
        ["unknown variable", broken], ["no option UPRES_STOP", plain("rcas.hlsl"), "-DUPRES_STOP=0"]]) {
        assert.throws(() => execFileSync(script, [...words, output], { stdio: "pipe" }), new RegExp(cause));
        assert.ok(!existsSync(output));
    }
});

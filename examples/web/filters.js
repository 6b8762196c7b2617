// The three upscalers as passes of the plain shaders, and the means to score them.

/** @import { Gpu, Size, Texture } from "./gpu.js" */
/** @typedef {{strength: number, stops: number}} Amounts */

export const filterNames = ["bilinear", "fsr", "neural"];

const plainNames = ["easu", "rcas", "neural_features", "neural_detail", "neural"];

// Pictures may have alpha. The two amounts are constants in a plain file, and become uniforms here for the sliders.
const options = [
    "#define UPRES_COLOUR_CHANNELS 4",
    "#define UPRES_STRENGTH strength\nuniform highp float strength;",
    "#define UPRES_STOPS stops\nuniform highp float stops;",
];

const ownHeader = `#version 300 es
precision highp float;
precision highp int;
uniform highp sampler2D upres_source;
uniform vec2 upres_output_size;
out vec4 result;
vec4 texel(ivec2 at) { return texelFetch(upres_source, clamp(at, ivec2(0), textureSize(upres_source, 0) - 1), 0); }
// Colour is weighted by alpha while it is mixed, so that the hidden colour of clear texels leaves no fringe.
vec4 weighted(ivec2 at) { return vec4(texel(at).rgb, 1.0) * texel(at).a; }
vec4 unweighted(vec4 colour) { return vec4(colour.rgb / max(colour.a, 1e-9), colour.a); }
vec2 texels_per_pixel() { return vec2(textureSize(upres_source, 0)) / upres_output_size; }`;

const bilinear = `${ownHeader}
void main() {
    vec2 place = gl_FragCoord.xy * texels_per_pixel() - 0.5;
    ivec2 first = ivec2(floor(place));
    vec2 share = place - floor(place);
    result = unweighted(mix(mix(weighted(first), weighted(first + ivec2(1, 0)), share.x),
                            mix(weighted(first + ivec2(0, 1)), weighted(first + 1), share.x), share.y));
}`;

// The mean of the area that each pixel covers, which is what a renderer with perfect anti-aliasing would draw.
const shrink = `${ownHeader}
void main() {
    vec2 from = floor(gl_FragCoord.xy) * texels_per_pixel();
    vec2 to = from + texels_per_pixel();
    vec4 sum = vec4(0.0);
    for (float y = floor(from.y); y < to.y; ++y) {
        for (float x = floor(from.x); x < to.x; ++x) {
            vec2 covered = min(vec2(x, y) + 1.0, to) - max(vec2(x, y), from);
            sum += weighted(ivec2(x, y)) * covered.x * covered.y;
        }
    }
    result = unweighted(sum / (texels_per_pixel().x * texels_per_pixel().y));
}`;

const opaque = `${ownHeader}
void main() { result = vec4(texel(ivec2(gl_FragCoord.xy)).rgb, 1.0); }`;

/** @param {string} name */
async function fetchPlainShader(name) {
    const response = await fetch(new URL(`../../shaders/${name}.glsl`, import.meta.url));
    if (!response.ok) throw new Error(`shaders/${name}.glsl is missing. Serve this page with scripts/playground.`);
    return (await response.text()).replace(/^(#define \w+ ).*/gm,
        (line, start) => options.find((option) => option.startsWith(start)) ?? line);
}

export class Filters {
    /** @param {Gpu} gpu */
    static async load(gpu) {
        const texts = await Promise.all(plainNames.map(fetchPlainShader));
        return new Filters(gpu, Object.fromEntries(plainNames.map((name, i) => [name, gpu.compile(texts[i])])));
    }

    /**
     * @param {Gpu} gpu
     * @param {Record<string, WebGLProgram>} plainPrograms
     */
    constructor(gpu, plainPrograms) {
        this.gpu = gpu;
        /** @type {Record<string, WebGLProgram>} */
        this.programs = { ...plainPrograms };
        for (const [name, text] of Object.entries({ bilinear, shrink, opaque })) {
            this.programs[name] = gpu.compile(text);
        }
    }

    /** @param {Texture} source */
    withoutAlpha(source) {
        const result = this.gpu.texture("opaque", source);
        this.gpu.draw(this.programs.opaque, { upres_source: source }, result);
        return result;
    }

    /**
     * @param {Texture} source
     * @param {Size} size
     */
    shrink(source, size) {
        const result = this.gpu.texture("shrunken", size);
        this.gpu.draw(this.programs.shrink, { upres_source: source }, result);
        return result;
    }

    /**
     * @param {string} filter one of filterNames
     * @param {Texture} source
     * @param {Size} size
     * @param {Amounts} amounts
     */
    enlarge(filter, source, size, { strength, stops }) {
        const { gpu, programs } = this;
        const result = gpu.texture(filter, size);
        if (filter === "neural") {
            const features = gpu.texture("features", source, gpu.gl.RGBA16F);
            const detail = gpu.texture("detail", source, gpu.gl.RGBA16F);
            gpu.draw(programs.neural_features, { upres_source: source }, features);
            gpu.draw(programs.neural_detail, { upres_source: source, upres_neural_features: features }, detail);
            gpu.draw(programs.neural, { upres_source: source, upres_neural_detail: detail, strength }, result);
        } else if (filter === "fsr") {
            const unsharpened = gpu.texture("easu", size, gpu.gl.RGBA16F);
            gpu.draw(programs.easu, { upres_source: source }, unsharpened);
            gpu.draw(programs.rcas, { upres_source: unsharpened, stops }, result);
        } else {
            gpu.draw(programs.bilinear, { upres_source: source }, result);
        }
        return result;
    }
}

/**
 * The filters leave clear pixels black, and a GPU's sampler would blend that in as a dark rim. As the command does,
 * this gives them the colour of the picture enlarged without its alpha.
 * @param {ImageData} image
 * @param {() => ImageData} enlargeWithoutAlpha called only if a pixel is clear
 */
export function keepHiddenColour({ data }, enlargeWithoutAlpha) {
    /** @type {Uint8ClampedArray | undefined} */
    let hidden;
    for (let pixel = 0; pixel < data.length; pixel += 4) {
        if (data[pixel + 3] > 0) continue;
        hidden ??= enlargeWithoutAlpha().data;
        for (let i = pixel; i < pixel + 3; ++i) data[i] = hidden[i];
    }
}

/**
 * In decibels, over red, green and blue times alpha.
 * @param {ImageData} image
 * @param {ImageData} truth
 */
export function psnr({ data: a }, { data: b }) {
    let squares = 0;
    for (let pixel = 0; pixel < a.length; pixel += 4) {
        for (let i = pixel; i < pixel + 3; ++i) squares += (a[i] * a[pixel + 3] - b[i] * b[pixel + 3]) ** 2;
    }
    return 10 * Math.log10(255 ** 4 * a.length * 0.75 / squares);
}

// The temporal upscaler as the first pass of an EffectComposer, in place of RenderPass.
// Copy this file, motion-vectors.js and the three shaders/temporal*.glsl.
import * as THREE from "three";
import { FullScreenQuad, Pass } from "three/addons/postprocessing/Pass.js";
import { clipShift, MotionVectors } from "./motion-vectors.js";

/** @import { Camera } from "./motion-vectors.js" */

// What three.js draws into a target is linear, and premultiplied where the background is clear.
/** @type {Record<string, number>} */
const shaderOptions = { UPRES_HDR: 1, UPRES_COLOUR_CHANNELS: 4, UPRES_ALPHA: 1 };

// three.js has no mip bias of its own, but its materials read their maps through this one macro.
const biasedTexture2D = `
uniform float upresMipBias;
vec4 upresTexture(sampler2D map, vec2 uv, float bias) { return texture(map, uv, bias + upresMipBias); }
vec4 upresTexture(sampler2D map, vec2 uv) { return upresTexture(map, uv, 0.0); }
#undef texture2D
#define texture2D upresTexture
`;
const mipBias = new THREE.Uniform(0);
const sharpened = new WeakSet();

/**
 * Makes the built-in materials of an object and its children read their maps as sharply as at full size, whenever a
 * TemporalPass draws them. Otherwise the GPU picks mipmaps for the small image, and their detail is lost.
 * @param {THREE.Object3D} root
 */
export function sharpenTextures(root) {
    root.traverse((object) => {
        for (const material of "material" in object ? [object.material].flat() : []) {
            if (!(material instanceof THREE.Material) || material instanceof THREE.ShaderMaterial) continue;
            if (sharpened.has(material)) continue;
            sharpened.add(material);
            // three.js tells programs apart by this key, which by default is the text of onBeforeCompile.
            const { onBeforeCompile, customProgramCacheKey } = material;
            material.customProgramCacheKey = () => customProgramCacheKey.call(material) + onBeforeCompile;
            material.onBeforeCompile = (program, renderer) => {
                onBeforeCompile.call(material, program, renderer);
                program.fragmentShader = biasedTexture2D + program.fragmentShader;
                program.uniforms.upresMipBias = mipBias;
            };
            material.needsUpdate = true;
        }
    });
}

/** @type {(index: number, base: number) => number} */
const halton = (index, base) => index > 0 ? (index % base + halton(Math.floor(index / base), base)) / base : 0;

/** Each of the three shaders draws two images. */
const twoImages = () => new THREE.WebGLRenderTarget(1, 1, { count: 2, type: THREE.HalfFloatType, depthBuffer: false });

/**
 * Draws a scene small and jittered, and enlarges it to the composer's size, anti-aliased. Give the composer the
 * renderer's size and no multisampling, and render on every frame. Its result is linear, as RenderPass's is.
 */
export class TemporalPass extends Pass {
    /** The last frame's, in texels of the small image, right and up. */
    jitter = new THREE.Vector2();
    /** The small image. */
    source = new THREE.WebGLRenderTarget(1, 1, {
        type: THREE.HalfFloatType, depthTexture: new THREE.DepthTexture(1, 1, THREE.FloatType),
    });
    vectors = new MotionVectors();

    #scale = 2;
    /** Frames since the history began. */
    #frame = 0;
    #compared = twoImages();
    /** This frame's controls and state, and the last frame's. */
    #weighed = [twoImages(), twoImages()];
    /** This frame's picture and history, and the last frame's. */
    #resolved = [twoImages(), twoImages()];
    /** @type {Record<string, THREE.IUniform>} */
    #uniforms = {};
    #quads;
    // On the canvas, three.js gives this material the renderer's tone mapping and colour space.
    #copy = new THREE.MeshBasicMaterial({ blending: THREE.NoBlending, depthTest: false, depthWrite: false });
    #copyQuad = new FullScreenQuad(this.#copy);

    /**
     * @param {string} folder the URL of the shaders' folder
     * @param {THREE.Scene} scene
     * @param {Camera} camera
     * @param {number} scale
     */
    static async load(folder, scene, camera, scale = 2) {
        const loader = new THREE.FileLoader().setPath(`${folder}/`);
        const texts = await Promise.all(["temporal_compare", "temporal_weigh", "temporal"].map(
            async (name) => String(await loader.loadAsync(`${name}.glsl`))));
        return new TemporalPass(texts, scene, camera, scale);
    }

    /**
     * @param {string[]} shaders the texts of temporal_compare.glsl, temporal_weigh.glsl and temporal.glsl
     * @param {THREE.Scene} scene
     * @param {Camera} camera
     * @param {number} scale
     */
    constructor(shaders, scene, camera, scale = 2) {
        super();
        this.needsSwap = false;
        this.scene = scene;
        this.camera = camera;
        this.scale = scale;
        this.#quads = shaders.map((shader) => new FullScreenQuad(new THREE.RawShaderMaterial({
            glslVersion: THREE.GLSL3,
            vertexShader: "in vec3 position; void main() { gl_Position = vec4(position, 1.0); }",
            // three.js writes the #version line itself.
            fragmentShader: shader.replace(/^#version.*/m, "").replace(/^#define (\w+) .*/gm,
                (line, name) => name in shaderOptions ? `#define ${name} ${shaderOptions[name]}` : line),
            uniforms: this.#uniforms,
            blending: THREE.NoBlending,
            depthTest: false,
            depthWrite: false,
        })));
    }

    /** The composer's size over the scene's. 1 only anti-aliases. It may change on any frame, and keeps the history. */
    get scale() {
        return this.#scale;
    }

    set scale(scale) {
        if (!(scale >= 1 && Number.isFinite(scale))) throw new RangeError(`The scale must be 1 or more, not ${scale}.`);
        this.#scale = scale;
    }

    /** Forgets the history. Call it on a cut. */
    reset() {
        this.#frame = 0;
    }

    /**
     * @param {THREE.WebGLRenderer} renderer
     * @param {THREE.WebGLRenderTarget} _writeBuffer
     * @param {THREE.WebGLRenderTarget} readBuffer
     */
    render(renderer, _writeBuffer, readBuffer) {
        const size = new THREE.Vector2(readBuffer.width, readBuffer.height).floor().max(new THREE.Vector2(1, 1));
        const { autoClear } = renderer;
        const last = this.#resolved[0];
        if (last.width !== size.x || last.height !== size.y) this.reset();
        try {
            this.#drawScene(renderer, size);
            this.#copy.map = this.#enlarge(renderer, size);
            renderer.setRenderTarget(this.renderToScreen ? null : readBuffer);
            this.#copyQuad.render(renderer);
        } finally {
            renderer.autoClear = autoClear;
        }
        ++this.#frame;
    }

    dispose() {
        const targets = [this.source, this.#compared, ...this.#weighed, ...this.#resolved];
        for (const each of [...targets, this.vectors, this.#copy, ...this.#quads.map((quad) => quad.material)]) {
            each.dispose();
        }
        this.reset();
    }

    /**
     * The camera has its jitter only in here, so that picking and other passes never see it.
     * @param {THREE.WebGLRenderer} renderer
     * @param {THREE.Vector2} size of the result
     */
    #drawScene(renderer, size) {
        const { scene, camera, source, jitter } = this;
        const [width, height] = size.clone().divideScalar(this.#scale).ceil();
        const index = this.#frame % Math.ceil(8 * size.x * size.y / (width * height)) + 1;
        jitter.set(halton(index, 2) - 0.5, halton(index, 3) - 0.5);
        source.setSize(width, height);

        const { reversedDepth } = camera;
        const steady = camera.projectionMatrix.clone();
        camera.projectionMatrix.premultiply(clipShift(jitter, width, height));
        mipBias.value = Math.log2(width / size.x);
        try {
            renderer.autoClear = true;
            renderer.setRenderTarget(source);
            renderer.render(scene, camera);
            if (camera.reversedDepth !== reversedDepth) {
                // A renderer with reversed depth rebuilds a camera's projection when it first meets it.
                steady.copy(camera.projectionMatrix);
                jitter.set(0, 0);
            }
            renderer.autoClear = false;
            this.vectors.render(renderer, scene, camera, source, jitter);
        } finally {
            camera.projectionMatrix.copy(steady);
            mipBias.value = 0;
        }
    }

    /**
     * @param {THREE.WebGLRenderer} renderer
     * @param {THREE.Vector2} size of the result
     */
    #enlarge(renderer, size) {
        const { source, vectors } = this;
        const [weighed, lastWeighed] = this.#weighed.reverse();
        const [resolved, lastResolved] = this.#resolved.reverse();
        this.#compared.setSize(source.width, source.height);
        weighed.setSize(source.width, source.height);
        resolved.setSize(size.x, size.y);
        const inputs = {
            upres_source: source.texture,
            upres_depth: vectors.depth,
            upres_motion: vectors.motion,
            upres_difference: this.#compared.textures[0],
            upres_recalled: this.#compared.textures[1],
            upres_controls: weighed.textures[0],
            upres_state: lastWeighed.textures[1],
            upres_history: lastResolved.textures[1],
            upres_output_size: size,
            upres_jitter: this.jitter,
            upres_motion_scale: [1, 1],
            upres_history_scale: this.#frame > 0 ? 1 : 0,
        };
        for (const [name, value] of Object.entries(inputs)) (this.#uniforms[name] ??= { value }).value = value;
        for (const [i, target] of [this.#compared, weighed, resolved].entries()) {
            renderer.setRenderTarget(target);
            this.#quads[i].render(renderer);
        }
        return resolved.textures[0];
    }
}

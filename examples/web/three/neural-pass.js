// The neural upscaler as the last pass of an EffectComposer. Copy this file and the three shaders/neural*.glsl.
import * as THREE from "three";
import { FullScreenQuad, Pass } from "three/addons/postprocessing/Pass.js";

const vertexShader = "in vec3 position; void main() { gl_Position = vec4(position, 1.0); }";

/**
 * Enlarges the composer's image to the canvas, so give the composer a smaller size than the renderer.
 * It takes anti-aliased, display-encoded colour: put it after OutputPass.
 */
export class NeuralPass extends Pass {
    /**
     * @param {string} folder the URL of the shaders' folder
     * @param {number} strength from 0, which is bilinear, to 2
     */
    static async load(folder, strength = 1) {
        const loader = new THREE.FileLoader().setPath(`${folder}/`);
        const names = ["neural_features", "neural_detail", "neural"];
        const texts = await Promise.all(names.map((name) => loader.loadAsync(`${name}.glsl`)));
        return new NeuralPass(texts.map(String), strength);
    }

    /**
     * @param {string[]} shaders the texts of neural_features.glsl, neural_detail.glsl and neural.glsl
     * @param {number} strength
     */
    constructor(shaders, strength = 1) {
        super();
        const halfFloats = { type: THREE.HalfFloatType, depthBuffer: false };
        this.features = new THREE.WebGLRenderTarget(1, 1, halfFloats);
        this.detail = new THREE.WebGLRenderTarget(1, 1, halfFloats);
        this.source = new THREE.Uniform(/** @type {THREE.Texture | null} */ (null));
        this.outputSize = new THREE.Uniform(new THREE.Vector2());
        this.quads = shaders.map((shader) => new FullScreenQuad(new THREE.RawShaderMaterial({
            glslVersion: THREE.GLSL3,
            vertexShader,
            fragmentShader: shader
                .replace(/^#version.*/m, "")  // three.js writes this line itself
                .replace(/^(#define UPRES_STRENGTH) .*/m, `$1 ${strength.toFixed(4)}`),
            uniforms: {
                upres_source: this.source,
                upres_neural_features: { value: this.features.texture },
                upres_neural_detail: { value: this.detail.texture },
                upres_output_size: this.outputSize,
            },
            depthTest: false,
            depthWrite: false,
        })));
    }

    /**
     * @param {THREE.WebGLRenderer} renderer
     * @param {THREE.WebGLRenderTarget} _writeBuffer
     * @param {THREE.WebGLRenderTarget} readBuffer
     */
    render(renderer, _writeBuffer, readBuffer) {
        this.source.value = readBuffer.texture;
        renderer.getDrawingBufferSize(this.outputSize.value);
        for (const [i, target] of [this.features, this.detail, null].entries()) {
            target?.setSize(readBuffer.width, readBuffer.height);
            renderer.setRenderTarget(target);
            this.quads[i].render(renderer);
        }
    }

    dispose() {
        this.features.dispose();
        this.detail.dispose();
        for (const quad of this.quads) quad.material.dispose();
    }
}

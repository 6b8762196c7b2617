// Draws one moving scene in two ways, on either side of a divider.
import * as THREE from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import { EffectComposer } from "three/addons/postprocessing/EffectComposer.js";
import { OutputPass } from "three/addons/postprocessing/OutputPass.js";
import { RenderPass } from "three/addons/postprocessing/RenderPass.js";
import { Divider } from "../divider.js";
import { element } from "../dom.js";
import { Gpu } from "../gpu.js";
import { giveUp, report } from "../notices.js";
import { NeuralPass } from "../three/neural-pass.js";
import { sharpenTextures, TemporalPass } from "../three/temporal-pass.js";
import { makeScene } from "./scene.js";

/** @import { Pass } from "three/addons/postprocessing/Pass.js" */

const shaders = "../../../shaders";
const canvas = element("view", HTMLCanvasElement);
const form = element("settings", HTMLFormElement);

export const { scene, pose } = makeScene();
export const camera = new THREE.PerspectiveCamera(40, 1, 0.1, 100);

/**
 * @param {THREE.WebGLRenderer} renderer
 * @param {number} samples
 * @param {Pass[]} passes
 */
function composerOf(renderer, samples, ...passes) {
    const target = new THREE.WebGLRenderTarget(1, 1, { type: THREE.HalfFloatType, samples });
    const composer = new EffectComposer(renderer, target);
    for (const pass of passes) composer.addPass(pass);
    return composer;
}

/**
 * Each way draws the whole canvas. Those that have no anti-aliasing of their own are multisampled.
 * @param {THREE.WebGLRenderer} renderer
 * @returns {Promise<Record<string, (scale: number) => void>>}
 */
async function loadWays(renderer) {
    const [neural, temporal] = await Promise.all([NeuralPass.load(shaders), TemporalPass.load(shaders, scene, camera)]);
    sharpenTextures(scene);
    const small = composerOf(renderer, 4, new RenderPass(scene, camera), new OutputPass(), neural);
    const full = composerOf(renderer, 4, new RenderPass(scene, camera), new OutputPass());
    const accumulated = composerOf(renderer, 0, temporal, new OutputPass());
    /** @type {(composer: EffectComposer, scale: number) => void} */
    const draw = (composer, scale) => {
        composer.setSize(Math.ceil(canvas.width / scale), Math.ceil(canvas.height / scale));
        composer.render();
    };
    return {
        "bilinear": (scale) => {
            neural.enabled = false;
            draw(small, scale);
        },
        "neural": (scale) => {
            neural.enabled = true;
            draw(small, scale);
        },
        "temporal": (scale) => {
            temporal.scale = scale;
            draw(accumulated, 1);
        },
        "full size": () => draw(full, 1),
    };
}

/**
 * Reads the form, and fits the canvas, the camera and the labels to it.
 * @param {THREE.WebGLRenderer} renderer
 */
function applySettings(renderer) {
    const values = new FormData(form);
    const [scale, magnification] = ["scale", "magnification"].map((name) => Number(values.get(name)));
    const sides = ["left", "right"].map((side) => String(values.get(side)));
    const stage = element("stage", HTMLElement);
    const pixelSide = magnification / devicePixelRatio;
    const [width, height] = [stage.clientWidth, stage.clientHeight].map((side) => Math.ceil(side / pixelSide) || 1);
    if (canvas.width !== width || canvas.height !== height) renderer.setSize(width, height, false);
    // It may overhang the stage, so that each of its pixels covers whole pixels of the screen.
    Object.assign(canvas.style, { width: `${width * pixelSide}px`, height: `${height * pixelSide}px` });
    camera.aspect = width / height;
    camera.zoom = Math.min(camera.aspect / 1.3, 1);  // a narrow window still shows the whole yard
    camera.updateProjectionMatrix();

    const sizes = `${Math.ceil(width / scale)} × ${Math.ceil(height / scale)} → ${width} × ${height}`;
    for (const [id, text] of Object.entries({ "left-tag": sides[0], "right-tag": sides[1], sizes })) {
        const label = element(id, HTMLElement);
        if (label.textContent !== text) label.textContent = text;
    }
    return { scale, sides };
}

/** Returns a function that gives the scene's time for a frame's. It stands still while paused. */
function listenToPause() {
    const button = element("play", HTMLButtonElement);
    let paused = matchMedia("(prefers-reduced-motion: reduce)").matches;
    let [seconds, lastFrame] = [0, Infinity];
    const label = () => { button.textContent = paused ? "Play" : "Pause"; };
    button.onclick = () => {
        paused = !paused;
        label();
    };
    label();
    return (/** @type {number} */ milliseconds) => {
        // A page that was hidden goes on from where it was.
        if (!paused) seconds += THREE.MathUtils.clamp((milliseconds - lastFrame) / 1000, 0, 0.1);
        lastFrame = milliseconds;
        return seconds;
    };
}

async function start() {
    canvas.addEventListener("webglcontextlost", () => giveUp("The GPU stopped. Reload the page to start again."));
    const renderer = new THREE.WebGLRenderer({ canvas, context: new Gpu(canvas).gl });
    Object.assign(renderer.shadowMap, { enabled: true, autoUpdate: false });
    const ways = await loadWays(renderer);

    camera.position.set(1.5, 2.6, 8);
    const orbit = Object.assign(new OrbitControls(camera, canvas), { minDistance: 2, maxDistance: 16 });
    orbit.maxPolarAngle = Math.PI / 2;
    orbit.target.set(0, 1.3, 0);
    orbit.listenToKeyEvents(canvas);
    orbit.update();
    const divider = new Divider(() => {});
    const sceneTime = listenToPause();
    report("");

    // It draws while paused too: temporal goes on gathering samples, and shows how steady it is.
    renderer.setAnimationLoop((milliseconds) => {
        const { scale, sides: [left, right] } = applySettings(renderer);
        pose(sceneTime(milliseconds));
        renderer.shadowMap.needsUpdate = true;
        renderer.setScissorTest(false);
        ways[left](scale);
        if (right === left) return;
        renderer.setScissor(Math.round(divider.place * canvas.width), 0, canvas.width, canvas.height);
        renderer.setScissorTest(true);
        ways[right](scale);
    });
    return renderer;
}

export const renderer = await start().catch(giveUp);

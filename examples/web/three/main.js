// Draws a scene at half the canvas's size, and enlarges it with NeuralPass.
import * as THREE from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import { EffectComposer } from "three/addons/postprocessing/EffectComposer.js";
import { OutputPass } from "three/addons/postprocessing/OutputPass.js";
import { RenderPass } from "three/addons/postprocessing/RenderPass.js";
import { NeuralPass } from "./neural-pass.js";

function makeScene() {
    const scene = new THREE.Scene();
    scene.background = new THREE.Color(0xaebfd6);
    scene.fog = new THREE.Fog(0xaebfd6, 9, 18);
    const sun = new THREE.DirectionalLight(0xfff1dd, 2);
    sun.position.set(3, 5, 2);
    const knot = new THREE.Mesh(new THREE.TorusKnotGeometry(0.9, 0.28, 200, 24),
        new THREE.MeshStandardMaterial({ color: 0xf07818, roughness: 0.3 }));
    scene.add(sun, knot, new THREE.HemisphereLight(0xbcd4ff, 0x908070, 1.5));

    // Thin, slanting shapes show best what an upscaler does to edges.
    const rod = new THREE.CylinderGeometry(0.035, 0.035, 3.6, 10);
    const steel = new THREE.MeshStandardMaterial({ color: 0x7a8cab });
    for (let i = 0; i < 28; ++i) {
        const mesh = new THREE.Mesh(rod, steel).rotateY(i * 2 * Math.PI / 28).translateZ(2.1).rotateZ(0.6);
        scene.add(mesh);
    }
    const chalk = new THREE.MeshBasicMaterial({ color: 0xffffff });
    for (let radius = 0.5; radius < 12; radius += 0.6) {
        const ring = new THREE.RingGeometry(radius, radius + 0.15, 128);
        scene.add(new THREE.Mesh(ring, chalk).translateY(-1.5).rotateX(-Math.PI / 2));
    }
    return scene;
}

const renderer = new THREE.WebGLRenderer();
document.body.prepend(renderer.domElement);
const camera = new THREE.PerspectiveCamera(40, 1, 0.1, 100);
camera.position.set(4, 3.4, 7);

// neural wants anti-aliased edges, so the small image is multisampled.
const small = new THREE.WebGLRenderTarget(1, 1, { type: THREE.HalfFloatType, samples: 4 });
export const composer = new EffectComposer(renderer, small);
export const neural = await NeuralPass.load("../../../shaders");
composer.addPass(new RenderPass(makeScene(), camera));
composer.addPass(new OutputPass());
composer.addPass(neural);

function resize() {
    const [width, height] = [innerWidth, innerHeight].map((side) => Math.round(side * devicePixelRatio));
    const [smallWidth, smallHeight] = [width, height].map((side) => Math.ceil(side / 2));
    renderer.setSize(width, height, false);
    composer.setSize(smallWidth, smallHeight);
    camera.aspect = width / height;
    camera.updateProjectionMatrix();
    composer.render();
    const status = /** @type {HTMLElement} */ (document.getElementById("status"));
    status.textContent = `Drawn at ${smallWidth} × ${smallHeight}, shown at ${width} × ${height}. Drag to turn it.`;
}

new OrbitControls(camera, renderer.domElement).addEventListener("change", () => composer.render());
const checkbox = /** @type {HTMLInputElement} */ (document.getElementById("neural"));
checkbox.onchange = () => {
    neural.enabled = checkbox.checked;
    composer.render();
};
addEventListener("resize", resize);
resize();

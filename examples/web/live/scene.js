// A yard with what is hard for an upscaler: thin wires, fine print, things that move, and their shadows.
import * as THREE from "three";

const sky = 0xb4cbe6;

/** @param {THREE.ColorRepresentation} color */
const paint = (color) => new THREE.MeshLambertMaterial({ color });

/**
 * @param {number} width
 * @param {number} height
 * @param {(context: CanvasRenderingContext2D) => void} draw
 */
function printed(width, height, draw) {
    const canvas = Object.assign(document.createElement("canvas"), { width, height });
    draw(/** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d")));
    const map = Object.assign(new THREE.CanvasTexture(canvas), { colorSpace: THREE.SRGBColorSpace, anisotropy: 4 });
    return new THREE.MeshLambertMaterial({ map });
}

/**
 * @param {number[][][]} spans the two ends of each
 * @param {number} radius
 * @param {THREE.ColorRepresentation} colour
 */
function rods(spans, radius, colour) {
    const mesh = new THREE.InstancedMesh(new THREE.CylinderGeometry(radius, radius, 1, 8), paint(colour), spans.length);
    for (const [i, span] of spans.entries()) {
        const [from, to] = span.map((end) => new THREE.Vector3().fromArray(end));
        const along = to.clone().sub(from);
        const turn = new THREE.Quaternion().setFromUnitVectors(THREE.Object3D.DEFAULT_UP, along.clone().normalize());
        mesh.setMatrixAt(i, new THREE.Matrix4().compose(from.lerp(to, 0.5), turn, along.set(1, along.length(), 1)));
    }
    return mesh;
}

/** @type {<T>(count: number, make: (share: number) => T) => T[]} */
const spread = (count, make) => Array.from({ length: count }, (_, i) => make(i / count));

function makeGround() {
    const tiles = printed(128, 128, (context) => {
        context.fillStyle = "#7d7568";
        context.fillRect(0, 0, 128, 128);
        for (const [i, colour] of ["#d8cfbd", "#c2b69f", "#bdb4a4", "#dcd2bc"].entries()) {
            context.fillStyle = colour;
            context.fillRect(64 * (i % 2) + 1, 64 * (i >> 1) + 1, 62, 62);
        }
    });
    Object.assign(tiles.map ?? {}, { wrapS: THREE.RepeatWrapping, wrapT: THREE.RepeatWrapping });
    tiles.map?.repeat.set(50, 50);
    return new THREE.Mesh(new THREE.PlaneGeometry(80, 80, 8, 8).rotateX(-Math.PI / 2), tiles);
}

/** A mast with two fans of stays. */
function makeMast() {
    const stays = [-1, 1].flatMap((side) => spread(9, (share) =>
        [[0, 2.2 + 1.5 * share, 0], [side * (0.6 + 2.6 * share), 0, 0]]));
    return new THREE.Group().add(rods([[[0, 0, 0], [0, 3.8, 0]]], 0.05, 0xf2f2ee), rods(stays, 0.008, 0x2a2f3a));
}

function makeWheel() {
    const spokes = spread(16, (share) =>
        [[0, 0, 0], [Math.cos(2 * Math.PI * share), Math.sin(2 * Math.PI * share), 0]]);
    const rim = new THREE.Mesh(new THREE.TorusGeometry(1, 0.04, 8, 64), paint(0x1f6f8b));
    return new THREE.Group().add(rim, rods(spokes, 0.014, 0x1b3a4b));
}

function makeSign() {
    const face = printed(512, 320, (context) => {
        context.fillStyle = "#1d5c46";
        context.fillRect(0, 0, 512, 320);
        Object.assign(context, { fillStyle: "#ffffff", textAlign: "center" });
        let y = 10;
        for (const height of [76, 54, 40, 30, 22]) {
            context.font = `${height}px sans-serif`;
            context.fillText("upres 12345", 256, y += 1.25 * height);
        }
    });
    const board = new THREE.Mesh(new THREE.BoxGeometry(1.6, 1, 0.04), face).translateY(1);
    return new THREE.Group().add(board, rods([-0.7, 0.7].map((x) => [[x, 0, 0], [x, 0.5, 0]]), 0.02, 0x2a2f3a));
}

function makeBall() {
    return new THREE.Mesh(new THREE.SphereGeometry(0.45, 32, 16), printed(256, 4, (context) => {
        for (let stripe = 0; stripe < 16; ++stripe) {
            context.fillStyle = stripe % 2 ? "#fff4e0" : "#e0481c";
            context.fillRect(16 * stripe, 0, 16, 4);
        }
    }));
}

/** Returns the scene, and a function that poses it for a time in seconds. */
export function makeScene() {
    const [mast, wheel, sign, ball] = [makeMast(), makeWheel(), makeSign(), makeBall()];
    mast.position.set(0, 0, -1);
    wheel.position.set(-2, 1.35, 0.6);
    sign.position.set(2.1, 0, 0.4);
    const post = rods([[[-2, 0, 0.52], [-2, 1.35, 0.52]]], 0.04, 0xf2f2ee);
    const scene = new THREE.Scene().add(mast, wheel, post, sign, ball);
    scene.traverse((object) => { object.castShadow = true; });
    scene.add(Object.assign(makeGround(), { receiveShadow: true }));

    const sun = Object.assign(new THREE.DirectionalLight(0xfff1dd, 2.4), { castShadow: true });
    sun.position.set(-4, 7, 5);
    sun.shadow.mapSize.set(1024, 1024);
    scene.add(sun, new THREE.HemisphereLight(0xcfe0ff, 0x9a8f80, 1.7));
    scene.background = new THREE.Color(sky);
    scene.fog = new THREE.Fog(sky, 12, 30);

    const pose = (/** @type {number} */ seconds) => {
        wheel.rotation.z = -0.3 * seconds;
        ball.position.set(1.8 * Math.sin(0.7 * seconds), 0.85 + 0.4 * Math.sin(1.4 * seconds), 1.8);
        ball.rotation.set(0.5, 0.8 * seconds, 0);
    };
    return { scene, pose };
}

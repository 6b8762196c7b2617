// Small scenes for temporal-pass.test.js, which calls these functions in a page.
import * as THREE from "three";
import { EffectComposer } from "three/addons/postprocessing/EffectComposer.js";
import { FullScreenQuad } from "three/addons/postprocessing/Pass.js";
import { sharpenTextures, TemporalPass } from "../../examples/web/three/temporal-pass.js";

/** @import { Camera } from "../../examples/web/three/motion-vectors.js" */

const side = 64;

/** Each of these renderers is kept, so that it compiles its shaders once. @type {Map<string, THREE.WebGLRenderer>} */
const renderers = new Map();

/**
 * At twice the scene's size. Unless it is given another camera, a unit is a texel, and the origin is the centre.
 * @param {THREE.Object3D[]} objects
 * @param {Camera} camera
 * @param {THREE.WebGLRendererParameters} options
 */
async function stage(objects, camera = new THREE.OrthographicCamera(-16, 16, 16, -16, -10, 10), options = {}) {
    const renderer = renderers.get(JSON.stringify(options)) ?? new THREE.WebGLRenderer({ alpha: true, ...options });
    renderers.set(JSON.stringify(options), renderer);
    renderer.setSize(side, side, false);
    const scene = new THREE.Scene().add(camera, ...objects);
    const pass = await TemporalPass.load("/shaders", scene, camera);
    const composer = new EffectComposer(renderer);
    composer.addPass(pass);
    return {
        scene, camera, pass, composer,

        /** Draws a frame, and returns x and y of the motion and the depth at each of these texels from the centre. */
        vectorsAt(/** @type {number[][]} */ ...texels) {
            composer.render();
            const target = new THREE.WebGLRenderTarget(side / 2, side / 2, { type: THREE.FloatType });
            renderer.setRenderTarget(target);
            gather.uniforms.motion.value = pass.vectors.motion;
            gather.uniforms.depth.value = pass.vectors.depth;
            new FullScreenQuad(gather).render(renderer);
            renderer.setRenderTarget(null);
            return texels.map(([x, y]) => {
                const values = new Float32Array(4);
                renderer.readRenderTargetPixels(target, side / 4 + x, side / 4 + y, 1, 1, values);
                return [...values.slice(0, 3)];
            });
        },

        /** Draws some frames, and returns the canvas's row through the centre, as RGBA bytes. */
        rowAfter(/** @type {number} */ frames) {
            for (let i = 0; i < frames; ++i) composer.render();
            const [gl, row] = [renderer.getContext(), new Uint8Array(4 * side)];
            gl.readPixels(0, side / 2, side, 1, gl.RGBA, gl.UNSIGNED_BYTE, row);
            return Array.from({ length: side }, (_, x) => [...row.slice(4 * x, 4 * x + 4)]);
        },
    };
}

const gather = new THREE.ShaderMaterial({
    uniforms: { motion: { value: null }, depth: { value: null } },
    vertexShader: "void main() { gl_Position = vec4(position, 1.0); }",
    fragmentShader: `uniform highp sampler2D motion, depth;
        #define HERE(image) texelFetch(image, ivec2(gl_FragCoord.xy), 0)
        void main() { gl_FragColor = vec4(HERE(motion).xy, HERE(depth).x, 1.0); }`,
    depthTest: false,
});

const square = (width = 12) => new THREE.PlaneGeometry(width, width);
const white = new THREE.MeshBasicMaterial();
const at = (/** @type {number} */ share) => new THREE.Matrix4().makeTranslation(3 * share, -2 * share, 0);
const aside = new THREE.Matrix4().makeTranslation(100, 0, 0);

/** @param {boolean} relative */
function morphable(relative) {
    const geometry = Object.assign(square(), { morphTargetsRelative: relative });
    const target = (relative ? square(0) : square()).applyMatrix4(at(1));
    geometry.morphAttributes.position = [square(1).attributes.position, target.attributes.position];
    return geometry;
}

/** Each gives an object, and a function that puts it so many times (3, −2) from the centre. */
const movers = /** @satisfies {Record<string, () => [THREE.Object3D, (share: number) => unknown]>} */ ({
    "a mesh in a group"() {
        const group = new THREE.Group().add(new THREE.Mesh(square().rotateX(0.5), white));
        return [group, (share) => group.position.setFromMatrixPosition(at(share))];
    },
    "a line"() {
        const points = Array.from({ length: 50 }, (_, i) => new THREE.Vector3(i % 2 ? 5 : -5, i / 5 - 5, 0));
        const line = new THREE.Line(new THREE.BufferGeometry().setFromPoints(points));
        return [line, (share) => line.position.setFromMatrixPosition(at(share))];
    },
    "a skinned mesh"() {
        const geometry = square();
        const fourTimes = (/** @type {number[]} */ values) => Array(4).fill(values).flat();
        geometry.setAttribute("skinIndex", new THREE.Uint16BufferAttribute(fourTimes([0, 1, 0, 0]), 4));
        geometry.setAttribute("skinWeight", new THREE.Float32BufferAttribute(fourTimes([0.75, 0.25, 0, 0]), 4));
        const bones = [new THREE.Bone(), new THREE.Bone()];
        const mesh = new THREE.SkinnedMesh(geometry, white).add(...bones);
        mesh.bind(new THREE.Skeleton(bones));
        return [mesh, (share) => {
            mesh.position.setFromMatrixPosition(at(share / 2));
            bones[1].position.setFromMatrixPosition(at(2 * share));
        }];
    },
    "a morphed mesh"() {
        const mesh = new THREE.Mesh(morphable(false), white);
        return [mesh, (share) => { mesh.morphTargetInfluences = [0, share]; }];
    },
    "a mesh with relative morphs"() {
        const mesh = new THREE.Mesh(morphable(true), white);
        return [mesh, (share) => { mesh.morphTargetInfluences = [0, share]; }];
    },
    "one instance of many"() {
        const mesh = new THREE.InstancedMesh(square(), white, 100);
        for (let i = 0; i < 99; ++i) mesh.setMatrixAt(i, aside);
        return [mesh, (share) => { mesh.setMatrixAt(99, at(share)); mesh.instanceMatrix.needsUpdate = true; }];
    },
    "a morphed instance"() {
        const [mesh, model] = [new THREE.InstancedMesh(morphable(false), white, 2), new THREE.Mesh(morphable(false))];
        mesh.setMatrixAt(0, aside);
        return [mesh, (share) => {
            mesh.setMorphAt(1, Object.assign(model, { morphTargetInfluences: [0, share] }));
            Object.assign(mesh.morphTexture ?? {}, { needsUpdate: true });
        }];
    },
    "one of a batch"() {
        const batch = new THREE.BatchedMesh(2, 4, 6, white);
        const shape = batch.addGeometry(square());
        batch.setMatrixAt(batch.addInstance(shape), aside);
        const id = batch.addInstance(shape);
        return [batch, (share) => batch.setMatrixAt(id, at(share))];
    },
});

/** For each kind of mover: its motion and the background's, when it is new, has moved, and has stopped. */
export async function moveEachKind() {
    const { scene, vectorsAt } = await stage([]);
    return Object.entries(movers).map(([kind, make]) => {
        const [object, place] = make();
        scene.add(object);
        const motion = [-0.5, 0.5, 0.5].map((share) => {
            place(share);
            return vectorsAt([0, 0], [-14, 14]).flatMap((vector) => vector.slice(0, 2));
        });
        scene.remove(object);
        return { kind, motion };
    });
}

/** A wide mover with its left half cut away by an alpha test, and a still square before its top right. */
export async function movePartlySeen() {
    const alphaMap = new THREE.DataTexture(Uint8Array.of(0, 0, 0, 0, 255, 255, 255, 255), 2, 1);
    alphaMap.needsUpdate = true;
    const mover = new THREE.Mesh(square(30), new THREE.MeshBasicMaterial({ alphaMap, alphaTest: 0.5 }));
    const { vectorsAt } = await stage([mover, new THREE.Mesh(square().translate(8, 8, 0.01), white)]);
    vectorsAt();
    mover.position.x = 1;
    return vectorsAt([8, -8], [-8, -8], [8, 8]).map(([x]) => x);
}

/**
 * A camera with 16 texels to a unit of slope steps past a still square, with another square fixed to it. Then it turns.
 * @param {THREE.WebGLRendererParameters} options
 */
export async function moveCamera(options) {
    const camera = new THREE.PerspectiveCamera(90, 1, 0.1, 100);
    camera.add(new THREE.Mesh(square(1).translate(-1.25, 0, -2), white));
    const { vectorsAt } = await stage([new THREE.Mesh(square(4).translate(5, 0, -8), white)], camera, options);
    vectorsAt();
    const projection = camera.projectionMatrix.clone();
    camera.position.set(1, 0.5, 0);
    const [still, carried, sky] = vectorsAt([8, 0], [-10, 0], [0, 0]);
    camera.rotation.y = Math.atan(2 / 16);
    const [turnedSky] = vectorsAt([0, 0]);
    camera.updateProjectionMatrix();
    const rebuilt = camera.projectionMatrix.clone();
    vectorsAt();
    const steady = rebuilt.equals(projection) && rebuilt.equals(camera.projectionMatrix);
    return { still, carried, sky, turnedSky, steady };
}

/** Stripes two pixels wide, so one texel, on a clear background. Returns the rows that the canvas shows of them. */
export async function showStripes() {
    const texels = Uint8Array.from({ length: 4 * 32 * 32 }, (_, i) => i % 4 === 3 || i & 8 ? 255 : 0);
    const map = Object.assign(new THREE.DataTexture(texels, 32, 32), {
        generateMipmaps: true, minFilter: THREE.LinearMipmapLinearFilter, magFilter: THREE.LinearFilter,
        needsUpdate: true,
    });
    const mesh = new THREE.Mesh(square(16), new THREE.MeshBasicMaterial({ map }));
    const { pass, rowAfter } = await stage([mesh]);
    const first = rowAfter(1);
    const plain = rowAfter(31);
    pass.reset();
    const afterReset = rowAfter(1);
    sharpenTextures(mesh);
    sharpenTextures(mesh);
    pass.reset();
    const sharpened = rowAfter(32);
    pass.scale = 2.5;
    return { first, plain, afterReset, sharpened, rescaled: rowAfter(1) };
}

/** @param {number} scale */
export async function setScale(scale) {
    (await stage([])).pass.scale = scale;
}

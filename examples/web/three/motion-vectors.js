// Motion vectors and linear depth for a three.js scene, as temporal-pass.js needs them.
//
// The camera's motion comes from the depth buffer, so it is right for any material, and a still object is not drawn
// again. Meshes and lines that moved are drawn over that, with their last matrices, bones, morphs and instances.
// Points, sprites, and vertices that a script or a custom shader moves have only the camera's motion.
import * as THREE from "three";
import { FullScreenQuad } from "three/addons/postprocessing/Pass.js";

const sharedFragment = `
uniform highp sampler2D sceneDepth;
uniform vec2 jitter;
uniform float near, far;
uniform bool perspective;
layout(location = 0) out vec4 motion;
layout(location = 1) out vec4 linearDepth;

// Both places are in clip space, and only the first has jitter. The distance is along the camera's axis.
void write(vec4 now, vec4 before, float distance) {
    const float offScreen = 16384.0;
    vec2 moved = (now.xy / now.w - before.xy / before.w) * 0.5 * vec2(textureSize(sceneDepth, 0)) - jitter;
    motion = vec4(before.w > 0.0 ? clamp(moved, -offScreen, offScreen) : vec2(offScreen), 0.0, 1.0);
    linearDepth = vec4(distance - min(near, 0.0));  // an orthographic camera can see behind itself
}`;

const cameraFragment = `${sharedFragment}
uniform mat4 viewFromClip, lastClipFromView;
uniform bool flatBackground;
void main() {
    float depth = texelFetch(sceneDepth, ivec2(gl_FragCoord.xy), 0).x;
#ifdef USE_REVERSED_DEPTH_BUFFER
    bool background = depth == 0.0;
    float clipDepth = depth;
#else
    bool background = depth == 1.0;
    float clipDepth = 2.0 * depth - 1.0;
#endif
    vec4 now = vec4(2.0 * gl_FragCoord.xy / vec2(textureSize(sceneDepth, 0)) - 1.0, clipDepth, 1.0);
    vec4 place = viewFromClip * now;
#ifdef USE_LOGARITHMIC_DEPTH_BUFFER
    if (perspective) place.w = -place.z / (pow(far + 1.0, depth) - 1.0);
#endif
    if (background && perspective) place.w = 0.0;  // a sky turns with the camera, but never comes closer
    write(now, lastClipFromView * place, background ? far : -place.z / place.w);
    if (background && flatBackground) motion.xy = vec2(0.0);
}`;

const poseWidth = 256;

const objectVertex = `
#include <common>
#include <batching_pars_vertex>
#include <morphtarget_pars_vertex>
#include <skinning_pars_vertex>
uniform mat4 lastClipFromObject, lastBindMatrixInverse;
uniform highp sampler2D lastBones, lastInstances, lastMorphs;
out vec4 now, before;
out float viewDistance;

vec4 vectorOf(highp sampler2D pose, int i) { return texelFetch(pose, ivec2(i % ${poseWidth}, i / ${poseWidth}), 0); }
float numberOf(highp sampler2D pose, int i) { return vectorOf(pose, i / 4)[i % 4]; }
mat4 matrixOf(highp sampler2D pose, int i) {
    i *= 4;
    return mat4(vectorOf(pose, i), vectorOf(pose, i + 1), vectorOf(pose, i + 2), vectorOf(pose, i + 3));
}

vec4 lastPosition() {
    vec4 place = vec4(position, 1.0);
#ifdef USE_MORPHTARGETS
    int first = 0;
#ifdef USE_INSTANCING_MORPH
    first = gl_InstanceID * (MORPHTARGETS_COUNT + 1);
#endif
    place.xyz *= numberOf(lastMorphs, first);
    for (int i = 0; i < MORPHTARGETS_COUNT; ++i) {
        place.xyz += getMorph(gl_VertexID, i, 0).xyz * numberOf(lastMorphs, first + 1 + i);
    }
#endif
#ifdef USE_SKINNING
    mat4 bones = mat4(0.0);
    for (int i = 0; i < 4; ++i) bones += matrixOf(lastBones, int(skinIndex[i])) * skinWeight[i];
    place.xyz = (lastBindMatrixInverse * (bones * (bindMatrix * place))).xyz;
#endif
#ifdef USE_BATCHING
    place = matrixOf(lastInstances, int(getIndirectIndex(gl_DrawID))) * place;
#endif
#ifdef USE_INSTANCING
    place = matrixOf(lastInstances, gl_InstanceID) * place;
#endif
    return place;
}

void main() {
    #include <batching_vertex>
    #include <skinbase_vertex>
    #include <morphinstance_vertex>
    #include <begin_vertex>
    #include <morphtarget_vertex>
    #include <skinning_vertex>
    #include <project_vertex>
    now = gl_Position;
    before = lastClipFromObject * lastPosition();
    viewDistance = -mvPosition.z;
}`;

// Only what is at the scene's depth was seen. That leaves out what was hidden, clipped, or cut away by an alpha test,
// with no need to know the object's material.
const objectFragment = `${sharedFragment}
uniform float slopeTolerance;
in vec4 now, before;
in float viewDistance;
void main() {
    float depth = gl_FragCoord.z, rounding = 4e-7;
#ifdef USE_LOGARITHMIC_DEPTH_BUFFER
    if (perspective) depth = log2(1.0 + now.w) / log2(far + 1.0);
    rounding = 1e-5;
#endif
    float seen = texelFetch(sceneDepth, ivec2(gl_FragCoord.xy), 0).x;
    if (abs(depth - seen) > rounding * seen + slopeTolerance * fwidth(depth)) discard;
    write(now, before, viewDistance);
}`;

/** @typedef {THREE.PerspectiveCamera | THREE.OrthographicCamera} Camera */
/** @typedef {THREE.Mesh | THREE.Line} Drawn */
/** @typedef {"lastBones" | "lastInstances" | "lastMorphs"} PartName */

/**
 * The numbers that shape an object beyond its matrix, by the uniform that takes their last values.
 * @param {Drawn} object
 */
function partsOf(object) {
    /** @type {Map<PartName, ArrayLike<number>>} */
    const parts = new Map();
    if (object instanceof THREE.SkinnedMesh) parts.set("lastBones", object.skeleton.boneMatrices ?? []);
    if (object instanceof THREE.InstancedMesh) parts.set("lastInstances", object.instanceMatrix.array);
    // three.js has no public way to all of a batch's matrices.
    if (object instanceof THREE.BatchedMesh) parts.set("lastInstances", Object(object)._matricesTexture.image.data);
    const influences = object.morphTargetInfluences;
    if (object instanceof THREE.InstancedMesh && object.morphTexture) {
        parts.set("lastMorphs", /** @type {Float32Array} */ (object.morphTexture.image.data));
    } else if (influences) {
        const base = object.geometry.morphTargetsRelative ? 1 : influences.reduce((rest, each) => rest - each, 1);
        parts.set("lastMorphs", Float32Array.of(base, ...influences));
    }
    return parts;
}

/** An array as it was in the last frame, in a texture. That reaches the GPU only if its object moves. */
class LastValues {
    /** @param {ArrayLike<number>} values */
    constructor(values) {
        const rows = Math.max(Math.ceil(values.length / (4 * poseWidth)), 1);
        this.length = values.length;
        this.values = new Float32Array(4 * poseWidth * rows);
        this.texture = new THREE.DataTexture(this.values, poseWidth, rows, THREE.RGBAFormat, THREE.FloatType);
        this.set(values);
    }

    /** @param {ArrayLike<number>} values */
    set(values) {
        this.values.set(values);
        this.texture.needsUpdate = true;
    }

    /** @param {ArrayLike<number>} values */
    equals(values) {
        for (let i = 0; i < values.length; ++i) if (values[i] !== this.values[i]) return false;
        return true;
    }
}

/** How an object stood in the last frame. A new object has not moved. */
class LastPose {
    /** @type {Map<PartName, LastValues>} */
    parts = new Map();
    matrixWorld = new THREE.Matrix4();
    bindMatrixInverse = new THREE.Matrix4();
    /** @type {Drawn | undefined} */
    #standIn;

    /** @param {Drawn} object */
    constructor(object) {
        this.object = object;
        this.remember();
    }

    /** A part that is new, or has another length, starts again from where it is now. */
    hasMoved() {
        let moved = !this.matrixWorld.equals(this.object.matrixWorld);
        for (const [name, values] of partsOf(this.object)) {
            const last = this.parts.get(name);
            if (last?.length === values.length) {
                moved ||= !last.equals(values);
            } else {
                last?.texture.dispose();
                this.parts.set(name, new LastValues(values));
            }
        }
        return moved;
    }

    remember() {
        const { object } = this;
        this.matrixWorld.copy(object.matrixWorld);
        if (object instanceof THREE.SkinnedMesh) this.bindMatrixInverse.copy(object.bindMatrixInverse);
        for (const [name, values] of partsOf(object)) this.parts.get(name)?.set(values);
    }

    /**
     * The object with another material and no children. It inherits all else, so the user's scene is never changed.
     * @param {THREE.Material} material
     * @param {(pose: LastPose) => void} beforeDrawing
     */
    standIn(material, beforeDrawing) {
        this.#standIn ??= Object.assign(Object.create(this.object),
            { material, children: [], onBeforeRender: () => beforeDrawing(this), onAfterRender: () => {} });
        return /** @type {Drawn} */ (this.#standIn);
    }

    dispose() {
        for (const part of this.parts.values()) part.texture.dispose();
    }
}

export class MotionVectors {
    #target = new THREE.WebGLRenderTarget(1, 1, {
        count: 2, depthBuffer: false, minFilter: THREE.NearestFilter, magFilter: THREE.NearestFilter,
    });
    /** How many texels each surface has moved since the last frame, without jitter, and with y up. */
    motion = Object.assign(this.#target.textures[0], { format: THREE.RGFormat, type: THREE.HalfFloatType });
    /** The distance along the camera's axis. */
    depth = Object.assign(this.#target.textures[1], { format: THREE.RedFormat, type: THREE.FloatType });

    /** @type {Record<string, THREE.IUniform>} */
    #uniforms = Object.fromEntries([
        ...["viewFromClip", "lastClipFromView", "lastClipFromObject"].map((name) => [name, new THREE.Matrix4()]),
        ["lastBindMatrixInverse", new THREE.Matrix4()],
        ...["sceneDepth", "jitter", "near", "far", "perspective", "flatBackground", "slopeTolerance", "lastBones",
            "lastInstances", "lastMorphs"].map((name) => [name, null]),
    ].map(([name, value]) => [name, { value }]));

    #quad = new FullScreenQuad(this.#material("void main() { gl_Position = vec4(position, 1.0); }", cameraFragment));
    #objectMaterial = this.#material(objectVertex, objectFragment);
    #movers = Object.assign(new THREE.Scene(), { matrixWorldAutoUpdate: false });
    /** @type {Map<Drawn, LastPose>} */
    #poses = new Map();
    /** @type {THREE.Matrix4 | null} */
    #lastClipFromWorld = null;

    /**
     * Call it once a frame, after the scene was drawn, with the jitter still in the camera and `autoClear` off.
     * @param {THREE.WebGLRenderer} renderer
     * @param {THREE.Scene} scene
     * @param {Camera} camera
     * @param {THREE.WebGLRenderTarget} drawn what it was drawn into, with a `depthTexture` of FloatType
     * @param {THREE.Vector2} jitter how many texels the projection moves the picture, right and up
     */
    render(renderer, scene, camera, drawn, jitter) {
        const { width, height, depthTexture: sceneDepth } = drawn;
        const clipFromWorld = clipShift(jitter, width, height).invert()
            .multiply(camera.projectionMatrix).multiply(camera.matrixWorldInverse);
        this.#lastClipFromWorld ??= clipFromWorld;
        const { background } = scene;
        const values = {
            sceneDepth, jitter, near: camera.near, far: camera.far,
            perspective: camera.projectionMatrix.elements[11] !== 0,
            flatBackground: background instanceof THREE.Texture && background.mapping === THREE.UVMapping,
        };
        for (const [name, value] of Object.entries(values)) this.#uniforms[name].value = value;
        this.#uniforms.viewFromClip.value.copy(camera.projectionMatrix).invert();
        this.#uniforms.lastClipFromView.value.copy(camera.matrixWorldInverse).invert()
            .premultiply(this.#lastClipFromWorld);

        this.#target.setSize(width, height);
        renderer.setRenderTarget(this.#target);
        this.#quad.render(renderer);

        const moved = this.#findMoved(scene);
        this.#movers.children = moved.map((pose) => pose.standIn(this.#objectMaterial, (each) => this.#bind(each)));
        if (moved.length > 0) renderer.render(this.#movers, camera);
        for (const pose of moved) pose.remember();
        this.#lastClipFromWorld = clipFromWorld;
    }

    dispose() {
        for (const each of [this.#target, this.#quad.material, this.#objectMaterial, ...this.#poses.values()]) {
            each.dispose();
        }
        this.#poses.clear();
    }

    /**
     * @param {string} vertexShader
     * @param {string} fragmentShader
     */
    #material(vertexShader, fragmentShader) {
        return new THREE.ShaderMaterial({
            glslVersion: THREE.GLSL3, vertexShader, fragmentShader, uniforms: this.#uniforms,
            side: THREE.DoubleSide, blending: THREE.NoBlending, depthTest: false, depthWrite: false,
        });
    }

    /**
     * It also forgets the objects that have left the scene, or are hidden.
     * @param {THREE.Scene} scene
     */
    #findMoved(scene) {
        const gone = this.#poses;
        this.#poses = new Map();
        scene.traverseVisible((object) => {
            if (!(object instanceof THREE.Mesh || object instanceof THREE.Line)) return;
            this.#poses.set(object, gone.get(object) ?? new LastPose(object));
            gone.delete(object);
        });
        for (const pose of gone.values()) pose.dispose();
        return [...this.#poses.values()].filter((pose) => pose.hasMoved());
    }

    /** @param {LastPose} pose */
    #bind(pose) {
        const uniforms = this.#uniforms;
        const own = [pose.object.material].flat()[0];
        uniforms.lastClipFromObject.value.multiplyMatrices(this.#lastClipFromWorld, pose.matrixWorld);
        uniforms.lastBindMatrixInverse.value.copy(pose.bindMatrixInverse);
        for (const [name, { texture }] of pose.parts) uniforms[name].value = texture;
        uniforms.slopeTolerance.value = 0.1 + (own?.polygonOffset ? Math.abs(own.polygonOffsetFactor) : 0);
        this.#objectMaterial.wireframe = Boolean(own && "wireframe" in own && own.wireframe);
        this.#objectMaterial.uniformsNeedUpdate = true;
    }
}

/**
 * In front of any projection, this moves its picture by so many texels, right and up.
 * @param {THREE.Vector2} texels
 * @param {number} width of the picture
 * @param {number} height
 */
export function clipShift(texels, width, height) {
    return new THREE.Matrix4().makeTranslation(2 * texels.x / width, 2 * texels.y / height, 0);
}

// The three.js pass for temporal, in Chromium, on scenes whose motion is known.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { root } from "./pictures.js";
import { site } from "./visitor.js";

/** @import * as Scenes from "./temporal-pass.page.js" */

const scenesPath = "/tests/web/temporal-pass.page.js";

/** @type {(actual: number[], expected: number[], what: string, tolerance?: number) => void} */
function assertNear(actual, expected, what, tolerance = 0.01) {
    assert.ok(expected.every((value, i) => Math.abs(actual[i] - value) <= tolerance),
        `${what} has ${actual}, not ${expected}`);
}

/** The mean step in green between pixels two apart, among the stripes. @param {number[][]} row */
const contrast = (row) => row.slice(20, 44).reduce((sum, [, g], i) => sum + Math.abs(g - row[22 + i][1]) / 24, 0);

// The three.js example lends its import map.
test("TemporalPass", (t) => site.visit("/examples/web/three/", async (page) => {
    await page.route(`**${scenesPath}`, (route) => route.fulfill({ path: join(root, scenesPath) }));
    /**
     * @template {keyof typeof Scenes} Name
     * @param {Name} name
     * @param {unknown} [argument]
     * @returns {Promise<Awaited<ReturnType<typeof Scenes[Name]>>>}
     */
    const run = (name, argument) => page.evaluate(async (call) => (await import(call.scenesPath))[call.name](
        call.argument), { scenesPath, name, argument });

    await t.test("each kind of object has its own motion, in texels with y up, and without jitter", async () => {
        for (const { kind, motion: [whenNew, moved, stopped] } of await run("moveEachKind")) {
            assertNear(whenNew, [0, 0, 0, 0], `${kind} that is new`);
            assertNear(moved, [3, -2, 0, 0], `${kind} that moved`);
            assertNear(stopped, [0, 0, 0, 0], `${kind} that stopped`);
        }
    });

    await t.test("what is cut away or hidden of an object has none of its motion", async () => {
        assertNear(await run("movePartlySeen"), [1, 0, 0], "the seen, the cut and the hidden part");
    });

    for (const options of [{}, { logarithmicDepthBuffer: true }, { reversedDepthBuffer: true }]) {
        await t.test(`the camera's motion and the depth are right with ${JSON.stringify(options)}`, async () => {
            const { still, carried, sky, turnedSky, steady } = await run("moveCamera", options);
            assertNear(still, [-2, -1, 8], "a still square");
            assertNear(carried, [0, 0, 2], "a square on the camera");
            assertNear(sky, [0, 0, 100], "the sky");
            assertNear(turnedSky, [2, 0], "the sky, in a turn to the left,", 0.1);
            assert.ok(steady, "the jitter stayed in the camera");
        });
    }

    await t.test("textures, alpha, a cut and a new scale", async () => {
        const { first, plain, afterReset, sharpened, rescaled } = await run("showStripes");
        const finding = `contrasts are ${[plain, sharpened, rescaled].map(contrast)}`;
        if (process.env.UPRES_REPORT) console.log(finding);
        assert.deepEqual(afterReset, first);
        assert.ok(contrast(sharpened) > contrast(plain) + 30, finding);
        assert.ok(contrast(rescaled) > 0.7 * contrast(sharpened), finding);
        assertNear([...sharpened[4], sharpened[32][3]], [0, 0, 0, 0, 255], "the background and the stripes' alpha", 1);
    });

    await t.test("a scale under 1 is refused", async () => {
        for (const scale of [0.5, NaN]) await assert.rejects(run("setScale", scale), /must be 1 or more/);
    });
}, { viewport: { width: 32, height: 32 } }));

// Starts scripts/playground and a headless Chromium for a file of tests.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { root } from "./pictures.js";

/** @import { BrowserContextOptions, Page } from "playwright-core" */

const softwareGpu = ["--enable-unsafe-swiftshader", "--use-angle=swiftshader", "--enable-unsafe-webgpu",
    "--use-webgpu-adapter=swiftshader"];

// Chromium's own advice on speed, which any page that reads pixels back gets.
const advice = /GPU stall due to ReadPixels/;

/** @param {string[]} flags for Chromium */
export async function startSite(flags = softwareGpu) {
    const executablePath = process.env.CHROMIUM ??
        execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();
    const browser = await chromium.launch({ executablePath, args: ["--disable-quic", ...flags] });
    const server = spawn(join(root, "scripts/playground"), ["--port", "0"], { stdio: ["ignore", "pipe", "inherit"] });
    process.on("exit", () => server.kill());
    const origin = new URL(String(await once(server.stdout, "data")).split(/\s+/)[1]).origin;

    return {
        origin,

        /**
         * Runs `use` on a page, and fails if the console complains or a request goes elsewhere.
         * @param {string} path
         * @param {(page: Page) => Promise<void>} use
         * @param {BrowserContextOptions} options
         */
        async visit(path, use, options = {}) {
            const page = await browser.newPage({ viewport: { width: 900, height: 720 }, ...options });
            page.setDefaultTimeout(120000);
            /** @type {string[]} */
            const complaints = [];
            page.on("console", (line) => advice.test(line.text()) || complaints.push(line.text()));
            page.on("pageerror", (error) => complaints.push(error.message));
            page.on("request", (request) => new URL(request.url()).origin === origin || complaints.push(request.url()));
            try {
                await page.goto(origin + path);
                await use(page);
            } finally {
                await page.close();
                assert.deepEqual(complaints, []);
            }
        },

        async stop() {
            server.kill();
            await browser.close();
        },
    };
}

/** A page of the server's, with nothing on it, for tests that bring their own host. */
export const blankPage = "/examples/web/icon.svg";

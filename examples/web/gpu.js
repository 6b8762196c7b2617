// Textures and full-screen passes in WebGL 2: all that a plain shader asks of its host.

/** @typedef {{width: number, height: number}} Size */
/** @typedef {Size & {handle: WebGLTexture}} Texture */
/** @typedef {Record<string, Texture | number | number[]>} Inputs */

const fullScreenTriangle = `#version 300 es
void main() { gl_Position = vec4(gl_VertexID == 1 ? 3.0 : -1.0, gl_VertexID == 2 ? 3.0 : -1.0, 0.0, 1.0); }`;

/** An image is more than the GPU or the browser can hold. Whoever catches this knows what would help. */
export class TooLarge extends Error {}

export class Gpu {
    /** @type {Map<string, Texture>} */
    #textures = new Map();

    /** @param {HTMLCanvasElement} canvas */
    constructor(canvas) {
        const gl = canvas.getContext("webgl2", { antialias: false, depth: false });
        if (!gl) {
            throw new Error("This page needs WebGL 2, which this browser lacks or has turned off. " +
                "Try turning on hardware acceleration, or another browser.");
        }
        if (!gl.getExtension("EXT_color_buffer_float") && !gl.getExtension("EXT_color_buffer_half_float")) {
            throw new Error("This GPU cannot draw into half-float textures, which the filters need.");
        }
        this.gl = gl;
        /** The most pixels on a side of an image. */
        this.limit = Math.min(gl.getParameter(gl.MAX_TEXTURE_SIZE), ...gl.getParameter(gl.MAX_VIEWPORT_DIMS));
        this.framebuffer = gl.createFramebuffer();
    }

    /** @param {Size} size */
    fits({ width, height }) {
        return Math.max(width, height) <= this.limit;
    }

    /** Resolves when the GPU has done all that it was given, and does not block the page meanwhile. */
    async finished() {
        const { gl } = this;
        const fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
        gl.flush();
        while (fence && gl.getSyncParameter(fence, gl.SYNC_STATUS) === gl.UNSIGNALED) {
            await new Promise((resolve) => setTimeout(resolve, 10));
        }
        gl.deleteSync(fence);
    }

    /** @param {string} fragmentShader */
    compile(fragmentShader) {
        const { gl } = this;
        const program = gl.createProgram();
        const stages = new Map([[gl.VERTEX_SHADER, fullScreenTriangle], [gl.FRAGMENT_SHADER, fragmentShader]]);
        let log = "";
        for (const [stage, text] of stages) {
            const shader = /** @type {WebGLShader} */ (gl.createShader(stage));
            gl.shaderSource(shader, text);
            gl.compileShader(shader);
            gl.attachShader(program, shader);
            log += gl.getShaderInfoLog(shader);
        }
        gl.linkProgram(program);
        if (!gl.getProgramParameter(program, gl.LINK_STATUS)) {
            throw new Error(`A shader did not compile: ${log || gl.getProgramInfoLog(program)}`);
        }
        return program;
    }

    /**
     * The texture of this name, made again if its size has changed. Row 0 is the top of the picture.
     * @param {string} name
     * @param {Size} size
     * @param {number} format
     */
    texture(name, { width, height }, format = this.gl.RGBA8) {
        const { gl } = this;
        const known = this.#textures.get(name);
        if (known?.width === width && known.height === height) return known;
        gl.deleteTexture(known?.handle ?? null);
        this.#textures.delete(name);

        const texture = { handle: gl.createTexture(), width, height };
        gl.bindTexture(gl.TEXTURE_2D, texture.handle);
        gl.texStorage2D(gl.TEXTURE_2D, 1, format, width, height);
        if (gl.getError() !== gl.NO_ERROR) {
            gl.deleteTexture(texture.handle);
            throw new TooLarge(`This GPU has no memory for ${width} × ${height} pixels.`);
        }
        this.#textures.set(name, texture);
        return texture;
    }

    /**
     * @param {TexImageSource} frame
     * @param {Texture} texture
     */
    upload(frame, texture) {
        const { gl } = this;
        gl.bindTexture(gl.TEXTURE_2D, texture.handle);
        gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, gl.RGBA, gl.UNSIGNED_BYTE, frame);
    }

    /**
     * @param {WebGLProgram} program
     * @param {Inputs} inputs by their uniforms' names
     * @param {Texture | null} target or null for the canvas
     */
    draw(program, inputs, target) {
        const { gl } = this;
        const size = [target?.width ?? gl.drawingBufferWidth, target?.height ?? gl.drawingBufferHeight];
        this.#attach(target);
        gl.viewport(0, 0, size[0], size[1]);
        gl.useProgram(program);
        gl.uniform2fv(gl.getUniformLocation(program, "upres_output_size"), size);
        for (const [unit, [name, value]] of Object.entries(inputs).entries()) {
            const location = gl.getUniformLocation(program, name);
            if (typeof value === "number") {
                gl.uniform1f(location, value);
            } else if (Array.isArray(value)) {
                gl.uniform2fv(location, value);
            } else {
                gl.activeTexture(gl.TEXTURE0 + unit);
                gl.bindTexture(gl.TEXTURE_2D, value.handle);
                gl.uniform1i(location, unit);
            }
        }
        gl.drawArrays(gl.TRIANGLES, 0, 3);
    }

    /** @param {Texture} texture of RGBA8 */
    read(texture) {
        const { gl } = this;
        const image = new ImageData(texture.width, texture.height);
        this.#attach(texture);
        gl.readPixels(0, 0, image.width, image.height, gl.RGBA, gl.UNSIGNED_BYTE, image.data);
        return image;
    }

    /** @param {Texture | null} texture */
    #attach(texture) {
        const { gl } = this;
        gl.bindFramebuffer(gl.FRAMEBUFFER, texture && this.framebuffer);
        if (texture) gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture.handle, 0);
    }
}

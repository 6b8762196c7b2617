// Runs a plan as fragment passes in OpenGL 3.3 or OpenGL ES 3.0, which share every call that it makes. draw_pass() is
// the heart of it.
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GLES3/gl3.h>

#include <chrono>
#include <map>
#include <stdexcept>
#include <upres/shaders/source.hpp>

#include "cleanup.hpp"
#include "host.hpp"

// Stands in for an engine's loader.
#define UPRES_GL(name) reinterpret_cast<decltype(&gl##name)>(eglGetProcAddress("gl" #name))

namespace upres::gpu {
namespace {

struct Format {
    GLenum storage;
    GLenum channel;
};

Format format_of(Scalar scalar) {
    if (scalar == Scalar::u8) return {GL_RGBA8, GL_UNSIGNED_BYTE};
    return scalar == Scalar::f16 ? Format{GL_RGBA16F, GL_HALF_FLOAT} : Format{GL_RGBA32F, GL_FLOAT};
}

void require(bool holds, const std::string& fault) {
    if (!holds) throw std::runtime_error(fault);
}

/// One that needs no window system, if there is any.
EGLDisplay open_display() {
    EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, nullptr, nullptr);
    if (eglInitialize(display, nullptr, nullptr) == EGL_TRUE) return display;
    display = eglGetDisplay(EGL_DEFAULT_DISPLAY);
    require(eglInitialize(display, nullptr, nullptr) == EGL_TRUE,
            "EGL could not start: no driver is installed (Debian: libegl-mesa0 and libgl1-mesa-dri)");
    return display;
}

bool has_extension(const std::string& name) {
    const std::string all = reinterpret_cast<const char*>(UPRES_GL(GetString)(GL_EXTENSIONS));
    return (all + " ").find(name + " ") != std::string::npos;
}

struct GlTexture {
    GLuint name = 0;
    Size size = {};
    Scalar scalar = Scalar::f32;
};

GLuint make_texture(Size size, Scalar scalar, const void* texels) {
    GLint longest = 0;
    UPRES_GL(GetIntegerv)(GL_MAX_TEXTURE_SIZE, &longest);
    require_fit(size, longest);
    GLuint texture = 0;
    UPRES_GL(GenTextures)(1, &texture);
    UPRES_GL(BindTexture)(GL_TEXTURE_2D, texture);
    const auto [storage, channel] = format_of(scalar);
    const auto allocate = UPRES_GL(TexImage2D);
    allocate(GL_TEXTURE_2D, 0, static_cast<GLint>(storage), size.width, size.height, 0, GL_RGBA, channel, texels);
    return texture;
}

void attach_shader(GLuint program, GLenum type, const std::string& source) {
    const GLuint shader = UPRES_GL(CreateShader)(type);
    const char* const text = source.c_str();
    UPRES_GL(ShaderSource)(shader, 1, &text, nullptr);
    UPRES_GL(CompileShader)(shader);
    UPRES_GL(AttachShader)(program, shader);
    GLint compiled = GL_FALSE;
    char log[4096] = "";
    UPRES_GL(GetShaderiv)(shader, GL_COMPILE_STATUS, &compiled);
    UPRES_GL(GetShaderInfoLog)(shader, sizeof log, nullptr, log);
    UPRES_GL(DeleteShader)(shader);
    require(compiled == GL_TRUE, std::string("a shader did not compile: ") + log);
}

/// From colour attachment 0. ES reads any float target only as floats.
void read_back(Texture& texture) {
    Texture read(texture.size, texture.scalar == Scalar::u8 ? Scalar::u8 : Scalar::f32);
    const auto [width, height] = texture.size;
    UPRES_GL(ReadPixels)(0, 0, width, height, GL_RGBA, format_of(read.scalar).channel, read.bytes.data());
    const ShaderImage whole{0, {0, 0, width, height}};
    convert(read.view_of(whole), texture.view_of(whole));
}

class GlHost final : public Host {
public:
    explicit GlHost(ShaderLanguage language) : language_(language), display_(open_display()) {
        const bool es = language == ShaderLanguage::essl;
        const EGLint version[] = {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION, es ? 0 : 3, EGL_NONE};
        eglBindAPI(es ? EGL_OPENGL_ES_API : EGL_OPENGL_API);
        context_ = eglCreateContext(display_, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, version);
        require(context_ != EGL_NO_CONTEXT, es ? "EGL has no OpenGL ES 3.0" : "EGL has no OpenGL 3.3");
        cleanup_.add([this] {  // and with it, all that was made in it
            eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
            eglDestroyContext(display_, context_);
        });
        make_current();
        require(!es || has_extension("GL_EXT_color_buffer_float"), "OpenGL ES lacks EXT_color_buffer_float");
        filters_floats_ = !es || has_extension("GL_OES_texture_float_linear");
        name_ = reinterpret_cast<const char*>(UPRES_GL(GetString)(GL_RENDERER));

        GLuint vertices = 0;
        GLuint framebuffer = 0;
        GLuint constants = 0;
        UPRES_GL(GenVertexArrays)(1, &vertices);
        UPRES_GL(BindVertexArray)(vertices);
        UPRES_GL(GenFramebuffers)(1, &framebuffer);
        UPRES_GL(BindFramebuffer)(GL_FRAMEBUFFER, framebuffer);
        UPRES_GL(GenBuffers)(1, &constants);
        UPRES_GL(BindBufferBase)(GL_UNIFORM_BUFFER, 0, constants);
        UPRES_GL(Disable)(GL_DITHER);
    }

    [[nodiscard]] ShaderTarget target() const override {
        ShaderTarget target{language_, ShaderStage::fragment};
        target.fp16 = language_ == ShaderLanguage::essl;
        target.sampler = filters_floats_;
        return target;
    }

    [[nodiscard]] std::string device_name() const override { return name_; }

    double run(const ShaderPlan& plan, std::vector<Texture>& textures) override {
        make_current();
        Cleanup frame;
        texture_count_ = textures.size();
        textures_.clear();
        for (const Texture& texture : textures) {
            const GLuint name =
                textures_.emplace_back(make_texture(texture.size, texture.scalar, texture.bytes.data()));
            frame.add([name] { UPRES_GL(DeleteTextures)(1, &name); });
        }
        for (int i = 0; i < plan.scratch.count; ++i) textures_.push_back(scratch_for(plan.scratch[i], scratch_[i]));
        for (const ShaderPass& pass : plan.passes) program_for(pass);  // outside the time
        UPRES_GL(Finish)();

        const auto start = std::chrono::steady_clock::now();
        for (const ShaderPass& pass : plan.passes) draw_pass(pass);
        UPRES_GL(Finish)();
        const std::chrono::duration<double, std::milli> time = std::chrono::steady_clock::now() - start;
        for (const ShaderSwap& pair : plan.swaps) std::swap(scratch_[pair.last], scratch_[pair.next]);

        for (const ShaderBinding& output : results_of(plan)) {
            attach(texture_of(output), 0);
            read_back(textures.at(index_of(output, texture_count_)));
        }
        const GLenum error = UPRES_GL(GetError)();
        require(error == GL_NO_ERROR,
                error == GL_OUT_OF_MEMORY ? "OpenGL is out of memory" : "OpenGL error " + std::to_string(error));
        return time.count();
    }

private:
    void draw_pass(const ShaderPass& pass) {
        UPRES_GL(UseProgram)(program_for(pass));
        UPRES_GL(BufferData)(GL_UNIFORM_BUFFER, sizeof pass.constants, &pass.constants, GL_STREAM_DRAW);
        for (const ShaderBinding& input : pass.inputs) {
            const GLint filter = input.linear ? GL_LINEAR : GL_NEAREST;
            UPRES_GL(ActiveTexture)(GL_TEXTURE0 + static_cast<GLenum>(input.slot));
            UPRES_GL(BindTexture)(GL_TEXTURE_2D, texture_of(input));
            UPRES_GL(TexParameteri)(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, filter);
            UPRES_GL(TexParameteri)(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, filter);
        }
        attach(texture_of(pass.outputs[0]), pass.outputs.count > 1 ? texture_of(pass.outputs[1]) : 0);
        const Rect rect = pass.outputs[0].image.viewport;
        UPRES_GL(Viewport)(rect.x, rect.y, rect.width, rect.height);
        UPRES_GL(DrawArrays)(GL_TRIANGLES, 0, 3);
    }

    static GLuint scratch_for(const ShaderImage& wanted, GlTexture& kept) {
        if (!serves(kept.size, kept.scalar, wanted)) {
            const GLuint made = make_texture(wanted.size(), wanted.scalar, nullptr);
            UPRES_GL(DeleteTextures)(1, &kept.name);
            kept = {made, wanted.size(), wanted.scalar};
        }
        return kept.name;
    }

    /// Sizes are constants, so a new resolution finds its program here.
    GLuint program_for(const ShaderPass& pass) {
        for (const auto& [variant, program] : programs_) {
            if (variant == pass.variant) return program;
        }
        const GLuint program = UPRES_GL(CreateProgram)();
        attach_shader(program, GL_VERTEX_SHADER, shader_source(Shader::fullscreen, {language_, ShaderStage::vertex}));
        attach_shader(program, GL_FRAGMENT_SHADER, shader_source(pass.variant, {language_, ShaderStage::fragment}));
        UPRES_GL(LinkProgram)(program);
        GLint linked = GL_FALSE;
        char log[4096] = "";
        UPRES_GL(GetProgramiv)(program, GL_LINK_STATUS, &linked);
        UPRES_GL(GetProgramInfoLog)(program, sizeof log, nullptr, log);
        require(linked == GL_TRUE, std::string("a shader did not link: ") + log);

        // These versions have no layout(binding), so resources are bound by name.
        const GLuint block = UPRES_GL(GetUniformBlockIndex)(program, name_of(ShaderSlot::constants));
        UPRES_GL(UniformBlockBinding)(program, block, 0);
        UPRES_GL(UseProgram)(program);
        for (const ShaderBinding& input : pass.inputs) {
            const GLint location = UPRES_GL(GetUniformLocation)(program, name_of(input.slot));
            UPRES_GL(Uniform1i)(location, static_cast<GLint>(input.slot));
        }
        programs_.emplace_back(pass.variant, program);
        return program;
    }

    static void attach(GLuint first, GLuint second) {
        const GLenum attachments[] = {GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1};
        UPRES_GL(FramebufferTexture2D)(GL_FRAMEBUFFER, attachments[0], GL_TEXTURE_2D, first, 0);
        UPRES_GL(FramebufferTexture2D)(GL_FRAMEBUFFER, attachments[1], GL_TEXTURE_2D, second, 0);
        UPRES_GL(DrawBuffers)(second != 0 ? 2 : 1, attachments);
    }

    [[nodiscard]] GLuint texture_of(const ShaderBinding& binding) const {
        return textures_.at(index_of(binding, texture_count_));
    }

    void make_current() const {
        require(eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, context_) == EGL_TRUE,
                "EGL cannot draw without a window");
    }

    ShaderLanguage language_;
    EGLDisplay display_;
    EGLContext context_ = EGL_NO_CONTEXT;
    Cleanup cleanup_;
    std::string name_;
    bool filters_floats_ = false;
    std::vector<std::pair<ShaderVariant, GLuint>> programs_;
    std::map<int, GlTexture> scratch_;
    std::vector<GLuint> textures_;  ///< Of the current run: the caller's, then the plan's scratch.
    std::size_t texture_count_ = 0;
};

}  // namespace

std::unique_ptr<Host> make_gl_host(ShaderLanguage language) { return std::make_unique<GlHost>(language); }

}  // namespace upres::gpu

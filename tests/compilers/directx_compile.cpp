// Compiles HLSL with Microsoft's two compilers, whose DLLs lie beside this program. directx.py runs it under Wine.
//
// Each line of its input is a job: a profile and a file, such as "cs_5_0 easu.hlsl".
// FXC takes shader model 5, and DXC the later ones. For each job it prints "== ok" or "== failed", then the messages.
#if defined(_WIN32)
#include <d3dcompiler.h>
#include <windows.h>

#include <fstream>
#include <iostream>
#include <iterator>
#include <stdexcept>
#include <string>
#include <vector>

namespace {

struct Job {
    std::string profile;
    std::string path;
};

// MinGW has no dxcapi.h. These are the first methods of its interfaces, and a blob there is laid out as ID3DBlob is.
struct DxcBuffer {
    const void* text;
    SIZE_T size;
    UINT code_page;
};

template <class Function>
Function load(const char* library, const char* name) {
    const HMODULE module = LoadLibraryA(library);
    const FARPROC function = module != nullptr ? GetProcAddress(module, name) : nullptr;
    if (function == nullptr) throw std::runtime_error(std::string("could not load ") + library);
    return reinterpret_cast<Function>(reinterpret_cast<void*>(function));
}

std::wstring wide(const std::string& ascii) { return {ascii.begin(), ascii.end()}; }

void report(HRESULT status, ID3DBlob* messages) {
    std::cout << (SUCCEEDED(status) ? "== ok\n" : "== failed\n");
    if (messages == nullptr || messages->GetBufferSize() == 0) return;
    const std::string text(static_cast<const char*>(messages->GetBufferPointer()), messages->GetBufferSize());
    std::cout << text.c_str() << "\n";
}

void run_fxc(const Job& job) {
    static const auto compile = load<decltype(&D3DCompileFromFile)>("d3dcompiler_47.dll", "D3DCompileFromFile");
    ID3DBlob* code = nullptr;
    ID3DBlob* messages = nullptr;
    const HRESULT status = compile(wide(job.path).c_str(), nullptr, D3D_COMPILE_STANDARD_FILE_INCLUDE, "main",
                                   job.profile.c_str(), D3DCOMPILE_ENABLE_STRICTNESS, 0, &code, &messages);
    report(status, messages);
}

}  // namespace

// Outside the unnamed namespace, where GCC would conclude that nothing implements them.
struct DxcResult : IUnknown {
    virtual HRESULT STDMETHODCALLTYPE GetStatus(HRESULT* status) = 0;
    virtual HRESULT STDMETHODCALLTYPE GetResult(ID3DBlob** code) = 0;
    virtual HRESULT STDMETHODCALLTYPE GetErrorBuffer(ID3DBlob** messages) = 0;
};

struct DxcCompiler : IUnknown {
    virtual HRESULT STDMETHODCALLTYPE Compile(const void* buffer, const wchar_t** arguments, UINT32 count,
                                              IUnknown* include_handler, REFIID result_id, DxcResult** result) = 0;
};

namespace {

void run_dxc(const Job& job) {
    constexpr GUID compiler_class = {0x73e22d93, 0xe6ce, 0x47f3, {0xb5, 0xbf, 0xf0, 0x66, 0x4f, 0x39, 0xc1, 0xb0}};
    constexpr GUID compiler_id = {0x228b4687, 0x5a6a, 0x4730, {0x90, 0x0c, 0x97, 0x02, 0xb2, 0x20, 0x3f, 0x54}};
    constexpr GUID result_id = {0x58346cda, 0xdde7, 0x4497, {0x94, 0x61, 0x6f, 0x87, 0xaf, 0x5e, 0x06, 0x59}};
    static const auto create =
        load<HRESULT(WINAPI*)(REFCLSID, REFIID, DxcCompiler**)>("dxcompiler.dll", "DxcCreateInstance");

    std::ifstream file(job.path, std::ios::binary);
    if (!file) throw std::runtime_error("could not read " + job.path);
    const std::string text{std::istreambuf_iterator<char>(file), {}};
    std::vector<std::wstring> words = {wide(job.path), wide("-T" + job.profile), L"-Emain"};
    if (job.profile.substr(3) >= "6_2") words.emplace_back(L"-enable-16bit-types");
    std::vector<const wchar_t*> arguments;
    for (const std::wstring& word : words) arguments.push_back(word.c_str());

    const DxcBuffer buffer{text.data(), text.size(), CP_UTF8};
    DxcCompiler* compiler = nullptr;
    DxcResult* result = nullptr;
    HRESULT status = E_FAIL;
    ID3DBlob* messages = nullptr;
    if (FAILED(create(compiler_class, compiler_id, &compiler)) ||
        FAILED(compiler->Compile(&buffer, arguments.data(), static_cast<UINT32>(arguments.size()), nullptr, result_id,
                                 &result)) ||
        FAILED(result->GetStatus(&status)) || FAILED(result->GetErrorBuffer(&messages))) {
        throw std::runtime_error("could not run DXC on " + job.path);
    }
    report(status, messages);
    result->Release();
    compiler->Release();
}

}  // namespace

int main() {
    try {
        for (Job job; std::cin >> job.profile >> job.path;) {
            job.profile.at(3) == '5' ? run_fxc(job) : run_dxc(job);
        }
    } catch (const std::exception& error) {
        std::cerr << "directx_compile: " << error.what() << "\n";
        return 1;
    }
}
#endif

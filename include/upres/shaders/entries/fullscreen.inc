// One triangle over the whole viewport. Draw three vertices with no buffer, and with culling off.

#if UPRES_HLSL
float4 main(uint vertex : SV_VertexID) : SV_Position {
    return float4(vertex == 1u ? 3.0 : -1.0, vertex == 2u ? 3.0 : -1.0, 0.0, 1.0);
}
#else
#ifdef VULKAN
#define UPRES_VERTEX gl_VertexIndex
#else
#define UPRES_VERTEX gl_VertexID
#endif
void main() { gl_Position = vec4(UPRES_VERTEX == 1 ? 3.0 : -1.0, UPRES_VERTEX == 2 ? 3.0 : -1.0, 0.0, 1.0); }
#endif

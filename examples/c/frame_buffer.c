// An emulator's frame buffer, enlarged to the screen each frame. Only the first frame allocates.
#include <stdio.h>
#include <upres/upres.h>

static uint32_t pixels[200][320];
static uint32_t screen[800][1280];

// Light on the right of a slanted edge, which moves with the frame.
static void draw(int frame) {
    for (int y = 0; y < 200; ++y) {
        for (int x = 0; x < 320; ++x) pixels[y][x] = 2 * x > y + 200 + frame ? 0xffe0c080U : 0xff102040U;
    }
}

int main(void) {
    upres_view in = upres_view_of(pixels, UPRES_FORMAT_BGRX8, 320, 200, 0);
    upres_view out = upres_view_of(screen, UPRES_FORMAT_BGRX8, 1280, 800, 0);

    upres_execution how;
    upres_execution_defaults(&how, sizeof how);
    how.threads = 0;  // one for each core
    how.workspace = upres_workspace_create(NULL, 0);

    upres_status status = {0};
    for (int frame = 0; frame < 3 && status.code == UPRES_OK; ++frame) {
        draw(frame);
        status = upres_neural(&in, &out, NULL, &how);
    }
    upres_workspace_destroy(how.workspace);

    printf("upres %s on %s: %s\n", upres_version(), upres_backend_name(status.backend), status.message);
    return status.code == UPRES_OK && screen[400][0] == pixels[100][0] && screen[400][1279] == pixels[100][319] ? 0 : 1;
}

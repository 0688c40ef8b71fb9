/* Stands in for libFuzzer with any compiler: runs the target once on each file that is named. */
#include "trial.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

/* The bytes are not unpacked, and have no room to spare, so that a sanitizer sees a read past their end. */
static bool replay(const char *path)
{
    struct stat status;
    FILE *file = fopen(path, "rb");
    const size_t size = file && fstat(fileno(file), &status) == 0 ? (size_t)status.st_size : 0;
    uint8_t *bytes = malloc(size ? size : 1);
    const bool whole = file && bytes && fread(bytes, 1, size, file) == size;
    if (whole)
        LLVMFuzzerTestOneInput(bytes, size);
    else
        perror(path);
    if (file)
        fclose(file);
    free(bytes);
    return whole;
}

int main(int count, char **arguments)
{
    LLVMFuzzerInitialize(&count, &arguments);
    for (int i = 1; i < count; i++) {
        if (arguments[i][0] == '-')
            continue;
        fprintf(stderr, "%s\n", arguments[i]);
        if (!replay(arguments[i]))
            return EXIT_FAILURE;
    }
    return EXIT_SUCCESS;
}

/* Preloaded, kills its process just before the KILL_AT-th write to KILL_FILE, which is
 * trajectories.nc by default. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

ssize_t pwrite(int file, const void* data, size_t size, off_t offset) {
  static int writes;
  char link[64];
  char name[4096] = "";
  snprintf(link, sizeof link, "/proc/self/fd/%d", file);
  const char* end = readlink(link, name, sizeof name - 1) > 0 ? strrchr(name, '/') : NULL;
  const char* target = getenv("KILL_FILE") != NULL ? getenv("KILL_FILE") : "trajectories.nc";
  if (end != NULL && strcmp(end + 1, target) == 0 && ++writes == atoi(getenv("KILL_AT")))
    raise(SIGKILL);
  ssize_t (*next)(int, const void*, size_t, off_t) = dlsym(RTLD_NEXT, "pwrite");
  return next(file, data, size, offset);
}

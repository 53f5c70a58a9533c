// Loaded ahead of the C library, this fails the syncs of every path that ends with the text in the file $FAILING_SYNC.
#define _GNU_SOURCE
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

static int sync_or_fail(long call, int descriptor) {
  char link[64], path[4096] = "", ending[256] = "";
  FILE *wanted = fopen(getenv("FAILING_SYNC"), "r");
  if (wanted) {
    fgets(ending, sizeof ending, wanted);
    fclose(wanted);
  }
  snprintf(link, sizeof link, "/proc/self/fd/%d", descriptor);
  ssize_t length = readlink(link, path, sizeof path - 1), tail = strlen(ending);
  if (tail == 0 || length < tail || strcmp(path + length - tail, ending) != 0) return syscall(call, descriptor);
  errno = EIO;
  return -1;
}

int fsync(int descriptor) { return sync_or_fail(SYS_fsync, descriptor); }
int fdatasync(int descriptor) { return sync_or_fail(SYS_fdatasync, descriptor); }

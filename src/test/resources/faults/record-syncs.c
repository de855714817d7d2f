/* Preloaded into a process, appends "INODE SIZE" to the file $SYNC_LOG for each file that it syncs. */
#define _GNU_SOURCE
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

static int record(long call, int fd) {
  struct stat before;
  if (fstat(fd, &before) != 0 || syscall(call, fd) != 0) {
    return -1;
  }
  int log = open(getenv("SYNC_LOG"), O_WRONLY | O_APPEND | O_CREAT, 0600);
  dprintf(log, "%llu %lld\n", (unsigned long long) before.st_ino, (long long) before.st_size);
  return close(log);
}

int fsync(int fd) { return record(SYS_fsync, fd); }

int fdatasync(int fd) { return record(SYS_fdatasync, fd); }

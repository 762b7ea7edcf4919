// For LD_PRELOAD: gives pseudo-terminals an RTS line, and writes each change of it to the file in SPARKS_LINES.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <fcntl.h>
#include <stdlib.h>
#include <termios.h>
#include <asm/ioctls.h>
#include <unistd.h>

#define RTS 0x004

int ioctl(int fd, unsigned long request, int *bits) {
  int (*real)(int, unsigned long, void *) = dlsym(RTLD_NEXT, "ioctl");
  if ((request != TIOCMGET && request != TIOCMSET) || !isatty(fd)) return real(fd, request, bits);
  if (request == TIOCMGET) return *bits = 0;
  int log = open(getenv("SPARKS_LINES"), O_WRONLY | O_APPEND);
  int written = write(log, *bits & RTS ? "1" : "0", 1);
  close(log);
  return written == 1 ? 0 : -1;
}

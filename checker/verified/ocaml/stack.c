/* Runs the program on a stack as large as can be had, since extracted code recurses over lists and
   terms. Only the pages that are touched take memory. */

#include <pthread.h>
#include <stdio.h>
#include <sys/resource.h>

#include <caml/callback.h>

static void *run(void *arguments) {
  caml_main(arguments);
  return NULL;
}

int main(int count, char **arguments) {
  (void)count;
  size_t megabytes = 16384;
  /* Under a limit on address space, most of it is left to the heap. */
  struct rlimit space;
  if (getrlimit(RLIMIT_AS, &space) == 0 && (space.rlim_cur >> 23) < megabytes) megabytes = space.rlim_cur >> 23;
  for (; megabytes >= 8; megabytes /= 2) {
    pthread_attr_t attributes;
    pthread_t thread;
    if (pthread_attr_init(&attributes) == 0 &&
        pthread_attr_setstacksize(&attributes, megabytes << 20) == 0 &&
        pthread_create(&thread, &attributes, run, arguments) == 0) {
      pthread_join(thread, NULL);
      break;
    }
  }
  /* The program ends by calling exit, so this is never a success. */
  fputs("check-verified: cannot start a thread\n", stderr);
  return 2;
}

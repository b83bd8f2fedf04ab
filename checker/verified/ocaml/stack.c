/* Runs the program on a stack as large as can be had, since extracted code recurses over lists and
   terms. Only the pages that are touched take memory. */

#include <pthread.h>
#include <stdio.h>

#include <caml/callback.h>

static void *run(void *arguments) {
  caml_main(arguments);
  return NULL;
}

int main(int count, char **arguments) {
  (void)count;
  for (size_t megabytes = 16384; megabytes >= 8; megabytes /= 2) {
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

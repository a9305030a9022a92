"""Holds back the signals that stop work: Ctrl-C, an alarm, and a request to terminate.

A mask alone would not do. The system then hands the signal to any other thread, such as one of a
BLAS, and Sage's handler crashes there if the main thread is in a library. So the handlers are
exchanged too, which Python cannot do in one step.
"""

from cpython.exc cimport PyErr_CheckSignals
from libc.errno cimport EINTR, errno
from libc.signal cimport SIGALRM, SIGINT, SIGKILL, SIGTERM
from libc.string cimport memset
from posix.signal cimport (
    SA_RESTART,
    SIG_BLOCK,
    SIG_SETMASK,
    kill,
    sigaction,
    sigaction_t,
    sigaddset,
    sigemptyset,
    sigset_t,
)
from posix.unistd cimport getpid, getppid, usleep
from posix.wait cimport WNOHANG, waitpid

cdef extern from "<signal.h>":
    int pthread_sigmask(int how, const sigset_t *mask, sigset_t *before)

cdef extern from "<pthread.h>":
    ctypedef struct pthread_t:
        pass
    ctypedef struct pthread_attr_t:
        pass
    int pthread_attr_init(pthread_attr_t *settings)
    int pthread_attr_setstacksize(pthread_attr_t *settings, size_t size)
    int pthread_create(pthread_t *, pthread_attr_t *, void *(*)(void *) noexcept nogil, void *)

cdef enum:
    COUNT = 3

cdef int[COUNT] NUMBERS = [SIGINT, SIGALRM, SIGTERM]
cdef sigaction_t[COUNT] handlers
cdef volatile int arrived[COUNT]
cdef volatile int depth = 0  # only changed under the GIL


cdef void note(int number) noexcept nogil:
    cdef int k
    for k in range(COUNT):
        if NUMBERS[k] == number:
            arrived[k] = True
    if not depth:  # this thread was slow, and the hold has ended
        send_again()


cdef void send_again() noexcept nogil:
    cdef int k
    for k in range(COUNT):
        if arrived[k]:
            arrived[k] = False
            kill(getpid(), NUMBERS[k])


cdef class HeldSignals:
    """A context whose signals take effect at its end. Threads and processes that start in it never
    take any."""

    cdef sigset_t mask_before

    def __enter__(self):
        global depth
        cdef sigaction_t action
        cdef int k
        memset(&action, 0, sizeof(action))
        action.sa_handler, action.sa_flags = note, SA_RESTART
        sigemptyset(&action.sa_mask)
        for k in range(COUNT):
            sigaddset(&action.sa_mask, NUMBERS[k])
        pthread_sigmask(SIG_BLOCK, &action.sa_mask, &self.mask_before)
        depth += 1
        if depth == 1:
            for k in range(COUNT):
                sigaction(NUMBERS[k], &action, &handlers[k])
        try:
            PyErr_CheckSignals()  # one that came just before would be raised inside
        except BaseException:
            self.release()
            raise

    def __exit__(self, *exception):
        self.release()
        PyErr_CheckSignals()

    cdef void release(self) noexcept:
        global depth
        cdef int k
        if depth == 1:
            for k in range(COUNT):
                sigaction(NUMBERS[k], &handlers[k], NULL)
        depth -= 1
        pthread_sigmask(SIG_SETMASK, &self.mask_before, NULL)
        if not depth:
            send_again()


cdef void *watch_parent(void *parent) noexcept nogil:
    while <size_t>getppid() == <size_t>parent:
        usleep(50_000)
    kill(getpid(), SIGKILL)
    return NULL


def die_with_parent(size_t parent):
    """Have this process killed when its parent ends, by a thread that never needs the GIL."""
    cdef pthread_t thread
    cdef pthread_attr_t settings
    pthread_attr_init(&settings)
    pthread_attr_setstacksize(&settings, 1 << 20)
    pthread_create(&thread, &settings, watch_parent, <void *>parent)


def end_child(int child):
    """Kill a child if it still runs, and wait for it. No interrupt can come between the steps.

    Return its status, as ``os.wait`` does, or 0 if the system has not kept it.
    """
    cdef int status = 0
    with nogil:
        if waitpid(child, &status, WNOHANG) == 0:
            kill(child, SIGKILL)
            while waitpid(child, &status, 0) < 0 and errno == EINTR:
                pass
    return status

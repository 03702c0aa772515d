#include "geometry/crash_guard.hpp"

#define OCC_CONVERT_SIGNALS  // as OCCT itself is built
#include <pthread.h>

#include <Standard_ErrorHandler.hxx>
#include <Standard_Failure.hxx>
#include <csignal>
#include <cstdint>

#include "base/errors.hpp"

namespace cusp {
namespace {

constexpr std::uintptr_t kNearNull = 1 << 16;  // never mapped; a fault elsewhere may mean that memory is spoilt

struct sigaction earlier;
pthread_t guarded;
volatile std::sig_atomic_t crashed = 0;

/// Goes back to the innermost of OCCT's own catches. Any other fault recurs, for the host's handler.
void on_fault(int /*signal*/, siginfo_t* fault, void* /*context*/) {
  if (pthread_equal(pthread_self(), guarded) != 0 && reinterpret_cast<std::uintptr_t>(fault->si_addr) < kNearNull) {
    crashed = 1;
    Standard_Failure::NewInstance("null pointer")->Jump();
  }
  sigaction(SIGSEGV, &earlier, nullptr);
}

struct Handling {
  Handling() {
    guarded = pthread_self();
    crashed = 0;
    struct sigaction action {};
    action.sa_sigaction = on_fault;
    action.sa_flags = SA_SIGINFO | SA_NODEFER;
    sigaction(SIGSEGV, &action, &earlier);
  }
  ~Handling() { sigaction(SIGSEGV, &earlier, nullptr); }
};

}  // namespace

void run_guarded(const std::function<void()>& work) {
  const Handling handling;
  try {
    OCC_CATCH_SIGNALS
    work();
  } catch (...) {
    if (crashed == 0) throw;
  }
  // OCCT may have gone on without the face that failed.
  if (crashed != 0) throw InputError("it is damaged: OpenCASCADE cannot build its surfaces");
}

}  // namespace cusp

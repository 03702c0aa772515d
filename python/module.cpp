// cuspcam._core: requests to the core, with the GIL released. The package around it makes values of the answers.
#include <pybind11/pybind11.h>

#include "exchange/exchange.hpp"

namespace py = pybind11;

PYBIND11_MODULE(_core, module) {
  using cusp::Progress;
  py::class_<Progress>(module, "Progress", "Shared by a running request and the thread that watches it.")
      .def(py::init<>())
      .def_property_readonly("stage", &Progress::stage)
      .def_property_readonly("fraction", &Progress::fraction)
      .def("cancel", &Progress::cancel);
  module.def("answer", &cusp::answer, py::arg("request"), py::arg("progress"), py::call_guard<py::gil_scoped_release>(),
             "The JSON answer to a JSON request. A failure is an answer too.");
}

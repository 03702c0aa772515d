// Prints the program that finishes the part in the file that is named.
#include <cuspcam.hpp>
#include <iostream>

int main(int count, char** words) try {
  cusp::Settings settings;
  settings.tool = "ball:6";
  settings.flute = 25;
  settings.scallop = 0.1;
  settings.tolerance = 0.02;
  settings.machine = "haas-umc750";
  cusp::Progress progress;
  std::cout << cusp::run_job(cusp::single_operation(count > 1 ? words[1] : "part.step", settings), progress).text;
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}

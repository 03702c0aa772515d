# A project of its own, which uses an installed CuspCAM.
cmake_minimum_required(VERSION 3.25)
project(FinishPart LANGUAGES CXX)

find_package(CuspCAM 0.1 REQUIRED)
add_executable(finish_part finish_part.cpp)
target_link_libraries(finish_part PRIVATE CuspCAM::cusp)

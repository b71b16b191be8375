pru_add_library(io PUBLIC pru::api)

find_package(Boost 1.81 REQUIRED CONFIG COMPONENTS json)
find_package(PNG REQUIRED)
target_link_libraries(pru_io PRIVATE Boost::json PNG::PNG)

find_package(liblzf REQUIRED CONFIG)
target_link_libraries(pru_io PRIVATE liblzf::liblzf ${CMAKE_DL_LIBS})

include(${PROJECT_SOURCE_DIR}/scripts/cmake/Highway.cmake)
pru_use_highway(pru_io image/blend.cpp)

find_package(GTest REQUIRED)
include(GoogleTest)
add_subdirectory(support)
pru_add_subfolders(support fuzz package release)

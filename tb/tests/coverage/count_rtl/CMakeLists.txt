add_executable(pru_count_rtl)
pru_folder_sources(pru_count_rtl)
target_link_libraries(pru_count_rtl PRIVATE pru::cli pru::regress fmt::fmt)

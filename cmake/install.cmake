include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

# The library is the same for every architecture, so its files go under share/.
set(upres_config_dir ${CMAKE_INSTALL_DATADIR}/cmake/upres)
set(upres_pkgconfig_dir ${CMAKE_INSTALL_DATADIR}/pkgconfig)

install(DIRECTORY include/upres DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY src/ DESTINATION ${upres_config_dir}/compiled PATTERN python EXCLUDE)
install(DIRECTORY shaders DESTINATION ${CMAKE_INSTALL_DATADIR}/upres)
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR})
if(TARGET upres)
  install(TARGETS upres)
endif()

set_target_properties(upres_headers PROPERTIES EXPORT_NAME upres)
install(TARGETS upres_headers EXPORT upres-targets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT upres-targets NAMESPACE upres:: DESTINATION ${upres_config_dir})

# The API only grows, so any later version of the same major one will do.
write_basic_package_version_file(upres-config-version.cmake COMPATIBILITY SameMajorVersion ARCH_INDEPENDENT)
install(FILES cmake/upres-config.cmake cmake/backends.cmake cmake/find_glm.cmake
              ${PROJECT_BINARY_DIR}/upres-config-version.cmake DESTINATION ${upres_config_dir})

# Relative to the file, so that an archive works wherever it is unpacked.
file(RELATIVE_PATH upres_includedir ${CMAKE_INSTALL_FULL_DATADIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/upres.pc.in upres.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/upres.pc DESTINATION ${upres_pkgconfig_dir})

# pkg-config needs the C library built. It is optional, so that an install works after building only the command.
if(UPRES_BUILD_C)
  get_property(upres_c_runtime TARGET upres_c PROPERTY UPRES_RUNTIME)
  if(upres_c_runtime)
    list(TRANSFORM upres_c_runtime PREPEND -l)
    string(JOIN " " upres_c_runtime ${upres_c_runtime} -pthread)
  endif()
  file(RELATIVE_PATH upres_c_includedir ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
  configure_file(cmake/upres-c.pc.in upres-c.pc @ONLY)
  install(TARGETS upres_c OPTIONAL)
  install(FILES ${PROJECT_BINARY_DIR}/upres-c.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endif()

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR TGZ)
  if(WIN32)
    set(CPACK_GENERATOR ZIP)
  endif()
  set(CPACK_STRIP_FILES ON)
  set(CPACK_VERBATIM_VARIABLES ON)
  set(CPACK_SOURCE_IGNORE_FILES "/\\.git/" "/node_modules/" "^${PROJECT_SOURCE_DIR}/(build[^/]*|demo)/")
  include(CPack)
endif()

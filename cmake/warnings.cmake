# For the project's own examples and tests. Nothing here reaches a consumer.
if(MSVC)
  add_compile_options(/W4 /utf-8 $<$<BOOL:${UPRES_WERROR}>:/WX>)
else()
  add_compile_options(-Wall -Wextra -Wpedantic -Wconversion -Wshadow $<$<BOOL:${UPRES_WERROR}>:-Werror>)
endif()

meniscus_layer(study USES io)
target_link_libraries(meniscus_study PRIVATE Eigen3::Eigen)

# Writes NAME.inc: the template as a string literal, with its @variables@ filled in.
function(embed template name)
    file(READ ${template} page)
    string(CONFIGURE "${page}" page @ONLY)
    file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/${name}.new "R\"page(${page})page\"")
    file(COPY_FILE ${CMAKE_CURRENT_BINARY_DIR}/${name}.new ${CMAKE_CURRENT_BINARY_DIR}/${name}.inc ONLY_IF_DIFFERENT)
endfunction()

# A report opens offline, so its page holds Chart.js and our scripts.
find_file(CHART_JS chart.min.js PATHS /usr/share/javascript/chart.js /usr/share/nodejs/chart.js/dist REQUIRED)
file(GLOB script_files CONFIGURE_DEPENDS report/*.js)
set(parts ${CHART_JS} report/report.css ${script_files} report/report.html)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${parts})
file(READ ${CHART_JS} chart)
file(READ report/report.css style)
set(scripts "")
foreach(file ${script_files})
    file(READ ${file} script)
    string(APPEND scripts "${script}")
endforeach()
embed(report/report.html ReportPage)

# That of a 3-D run holds three.js too.
find_path(THREE_JS_DIR three.min.js PATHS /usr/share/javascript/three REQUIRED)
set(three_file ${THREE_JS_DIR}/three.min.js)
set(orbit_file ${THREE_JS_DIR}/examples/js/controls/OrbitControls.js)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${three_file} ${orbit_file} report/three.html)
file(READ ${three_file} three)
file(READ ${orbit_file} orbit)
embed(report/three.html SurfaceLibrary)
target_include_directories(meniscus_study PRIVATE ${CMAKE_CURRENT_BINARY_DIR})

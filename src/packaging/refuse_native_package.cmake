message(FATAL_ERROR "This build runs only on processors like this one. "
                    "Configure with -DPOLMESH_PORTABLE=ON to package it, as ./run package does.")

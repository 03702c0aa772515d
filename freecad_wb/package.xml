<?xml version="1.0" encoding="UTF-8" standalone="no" ?>
<package format="1" xmlns="https://wiki.freecad.org/Package_Metadata">
  <name>CuspCAM</name>
  <description>Milling of free-form parts to a stated surface finish, in a standard Path or CAM Job. It needs the CuspCAM core, which is installed separately.</description>
  <version>0.1.0</version>
  <date>2026-12-21</date>
  <maintainer email="">The CuspCAM project</maintainer>
  <license file="LICENSE">LGPL-2.1-or-later</license>
  <icon>cuspcam_freecad/icons/workbench.svg</icon>
  <freecadmin>0.20.0</freecadmin>
  <content>
    <workbench>
      <classname>CuspCAMWorkbench</classname>
      <subdirectory>./</subdirectory>
    </workbench>
  </content>
</package>

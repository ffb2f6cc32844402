<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-numexplorer-lesson">
    <comment>numexplorer lesson</comment>
    <sub-class-of type="application/json"/>
    <icon name="numexplorer"/>
    <glob pattern="*.numx"/>
  </mime-type>
</mime-info>

<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-hardy">
    <comment>Hardy project</comment>
    <sub-class-of type="application/json"/>
    <icon name="hardy"/>
    <glob pattern="*.hardy"/>
  </mime-type>
</mime-info>

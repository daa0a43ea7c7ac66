<?xml version="1.0" encoding="UTF-8"?>
<!-- Only names the library, for peers.py to fetch. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>org.nilas</groupId>
  <artifactId>aparapi-peer</artifactId>
  <version>1</version>
  <dependencies>
    <dependency>
      <groupId>com.aparapi</groupId>
      <artifactId>aparapi</artifactId>
      <version>3.0.2</version>
    </dependency>
  </dependencies>
</project>

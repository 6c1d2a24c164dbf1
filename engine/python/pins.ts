/** The release of Spark whose client runs Python paragraphs, and whose server runs the cluster tests. */
export const SPARK_VERSION = '4.0.4'

/**
 * PySpark 4.0 was written before pandas 3, which changed how text and times are held. But pandas 2 has no wheels for
 * Python 3.15, where it would have to be compiled.
 */
const PANDAS = ['pandas>=2.2', 'pandas<3; python_version<"3.15"']

/** It runs the paragraphs. Version 9 needs Python 3.11. */
export const IPYTHON = 'ipython>=8.12,<10'

export const CLIENT_PACKAGES: readonly string[] = [
  `pyspark-client==${SPARK_VERSION}`,
  ...PANDAS,
  IPYTHON,
  'matplotlib>=3.8',
]

export const sparkPackages = (version: string): readonly string[] => [`pyspark[connect]==${version}`, ...PANDAS]

export const SPARK_PACKAGES = sparkPackages(SPARK_VERSION)

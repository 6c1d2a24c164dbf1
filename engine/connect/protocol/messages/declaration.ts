/** `optional` and `oneof` fields may be absent. A map's keys are strings. No message here has two oneofs. */
export type Rule = 'repeated' | 'optional' | 'oneof' | 'map'

/**
 * The type is a scalar's, an enum's or a message's name. Two more words stand for a field that is not read:
 * `ignored` where the answer is the same without it, and `refused` where it is not.
 */
export type FieldDeclaration = readonly [number: number, type: string, rule?: Rule]

/** Messages by their names in the package `spark.connect`, and fields by their names in camel case. */
export type Declarations = Readonly<Record<string, Readonly<Record<string, FieldDeclaration>>>>

/** Answers AnalyzePlan: what can be said of a plan without running it. */
import { pathToFileURL } from 'node:url'
import { StructType } from '../../api/struct-type'
import type { ExplainMode } from '../../plan/command'
import { fingerprint } from '../../plan/fingerprint'
import type { Plan } from '../../plan/plan'
import { someNode } from '../../plan/plan-walk'
import type { Relation } from '../../plan/relation'
import { schemaTree } from '../../plan/schema-json'
import { SPARK_VERSION } from '../../python/pins'
import { fieldsToMessage, typeToMessage } from '../protocol/data-types'
import type { Decoded, Message } from '../protocol/messages'
import type { Session } from './session'
import { required } from './translate/expressions'
import { schemaOf } from './translate/local-data'
import { Translator } from './translate/relations'
import { levelMessage, levelName } from './translate/storage-levels'

function filesOf(plan: Plan): string[] {
  const files = new Set<string>()
  someNode(plan, (node) => {
    if (node.kind === 'scan') for (const { path } of node.source.files) files.add(pathToFileURL(path).href)
    return false
  })
  return [...files]
}

export async function analyze(
  request: Decoded<'AnalyzePlanRequest'>,
  session: Session,
): Promise<Message<'AnalyzePlanResponse'>> {
  const { engine } = session
  const relationOf = (root: Decoded<'Relation'> | undefined): Promise<Relation> =>
    new Translator(session).relation(root)
  const planOf = async (plan: Decoded<'Plan'> | undefined): Promise<Plan> =>
    engine.analyzed(await relationOf(plan?.root))
  const { schema, treeString, explain, sameSemantics, semanticHash, persist, unpersist, getStorageLevel } = request
  if (schema) return { schema: { schema: fieldsToMessage(await engine.schema(await relationOf(schema.plan?.root))) } }
  if (treeString) {
    const fields = await engine.schema(await relationOf(treeString.plan?.root))
    return { treeString: { treeString: schemaTree(fields, treeString.level || undefined) } }
  }
  if (explain) {
    const mode = explain.explainMode.replace('EXPLAIN_MODE_', '').replace('UNSPECIFIED', 'simple').toLowerCase()
    return {
      explain: { explainString: await engine.explain(await relationOf(explain.plan?.root), mode as ExplainMode) },
    }
  }
  if (request.isLocal) return { isLocal: { isLocal: (await planOf(request.isLocal.plan)).kind === 'local' } }
  if (request.isStreaming) return planOf(request.isStreaming.plan).then(() => ({ isStreaming: { isStreaming: false } }))
  if (request.inputFiles) return { inputFiles: { files: filesOf(await planOf(request.inputFiles.plan)) } }
  if (request.ddlParse) return { ddlParse: { parsed: typeToMessage(engine.parseType(request.ddlParse.ddlString)) } }
  if (request.jsonToDdl)
    return { jsonToDdl: { ddlString: StructType.of(schemaOf(request.jsonToDdl.jsonString)).toDDL() } }
  if (sameSemantics) {
    const [target, other] = [await planOf(sameSemantics.targetPlan), await planOf(sameSemantics.otherPlan)]
    return { sameSemantics: { result: fingerprint(target) === fingerprint(other) } }
  }
  if (semanticHash)
    return { semanticHash: { result: parseInt(fingerprint(await planOf(semanticHash.plan)).slice(0, 8), 16) | 0 } }
  if (persist) {
    const level = persist.storageLevel ? levelName(persist.storageLevel) : 'MEMORY_AND_DISK'
    await engine.persistRelation(await relationOf(persist.relation), level)
    return { persist: {} }
  }
  if (unpersist) {
    await engine.persistRelation(await relationOf(unpersist.relation), 'NONE')
    return { unpersist: {} }
  }
  if (getStorageLevel) {
    const level = await engine.storageLevelOf(await relationOf(getStorageLevel.relation))
    return { getStorageLevel: { storageLevel: levelMessage(level) } }
  }
  required(request.sparkVersion, 'a question')
  return { sparkVersion: { version: SPARK_VERSION } }
}

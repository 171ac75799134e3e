/**
 * Properties that the exported JavaScript's bundle may shorten, which keeps the file under 300 kB.
 * Each is used only inside the runtime. A name must not be listed if a release's data or a caller
 * uses it, if JavaScript itself has it, or if any code reads it by a string.
 */
export const INTERNAL_NAMES = `
abandonAbove accepts addColumns address adoptCode advance advise afford after agenda agendaBase
allocate allocation anonymous answerProofs append areNumbers argumentAt argumentOf argumentsAt
argumentsOf arity arityOf assembler atomics attempts backQuote bagStarts bags base before begin
bindings blanks block blocks boundary bracket branches build builtIn builtins byPredicate
cachedDefinitions calculated called calls cell cells charge chargeSize checkBudget checkMemory
children choices clause closeBlock closed closeness codeOf collectAt componentOf components
compounds computed conclusion constantOf constants consumers contentOf context continuations
current cutSlot cutTo cuts decision decisionSteps declarationsListed declared defines
definitions derivationCount derivations describe descriptionConditions dimension directives
doubleQuotes earlierSteps emit endOfStatement endsLine enter evaluation exclusive exists
explainAttempt explainConditions explainFailure explainLeaves explainProof explainReferral
explainSuccess explanation extent factor failed filledIn filling fills findFailedCondition
findFailure findLink findNumber findPlace findPredicate findRow findRule findValues
finishExpression finished first firstChild firstLog fixity flagsOf follow forGround forward
frame frames freshName gaveUp goalOf goals groundedBy groupOf hasClasses hasFractions heap
hidden hideUnused indexes instance instructions intern into isArithmetic isCalculated
isConsulted isCurrency isDefinedByFacts isGoal isInside isLower isOpenEnded isRecursive
isStandard isStrict isStructure isUsers keepsCaller kindOf kindOfChoice kinds knowledge
largestQueryMemory last lastCommentEnd lastPending leadToValue leaders
learningCallAnswers leastPruned lengthOf lexer lineStarts lines linkDefinition linkParts
linkedRows logs machine machineFor margin maxLength meaning measureCloseness memoryLimit
memoryUsed moved movedCell multilineQuote nameAnonymousVariables nameOf named names needs
newCode newEntry newProcedure newSlot nextAnswer nextClause notes numberDigits numberOf
numberVars numberedCalls numberedVariable occurrences ofCompound ofInteger ofLeaf ofNumber
ofOther offsets onLineComment opaque openStructure operandDue operators overrides ownRow
ownerOf parser partOf passed passedOver pattern pending phrasebook pieces places popChoice
positionOf positions predicatesInAllScopes prepareLookUp prepareTerms previousEnd priority
procedures program promoted proofs prover pushChoice pushFrame queries queryFacts queryMemory
querySteps quoted reached readCall readFetch readFilter readInner readLinked readStructure
reader reason reasonText recent recording recovery recursive refusal refuseCycle relations
report reservationSeconds reserve resource resumeAt root rowsOf saySubject scanNumber
scanQuoted scanSymbols scanned scratch seen sentence sentences sequence setClauses
signedOutRequestBytes skipFrom skipLayout slotOf solve sourceBuilder spaced specialise
startFilling starts startsLine stated states status stepLimit stepsChecked structure subjects
supplyOperand sweepConstants systemProcedures tableUnpackedBytes tabled tagged take template
templateLength tentatively termOf tests through thrown tick ticks toArray token topChecked
trail trailingComma traits underscored unify unifyLeaf unifyStructures unique unnamed
unstratified useRecent useRow useSubject useValue userProcedures variableNames
waitingLearningJobs weight withArguments withDeclared withFreshSlots withPromoted
withReadableNames withSource wordRule wording write writeApart writeAtLeast writeChoice
writeComparison writeFormula writeLinkedRows writeNumber writeOperand writeRow writeSubject
writeSummary writeTestCondition writeValue writer written
`
  .trim()
  .split(/\s+/);

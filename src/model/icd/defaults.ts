// Lists the linearizations and axes of the WHO Family of International Classifications. A site can replace them.

import type { Definitions, Linearization } from './definitions.js';

export const ENTITY_PREFIX = 'http://id.who.int/icd/entity/';
const SCHEMA = 'http://id.who.int/icd/schema/';
const MMS_ROOT = '455013390';

function core(id: string, sortingCode: string, root: string, description: string): Linearization {
  const uri = `http://id.who.int/icd/release/11/${id.toLowerCase()}`;
  return { id, uri, oldId: null, description, label: id, root: ENTITY_PREFIX + root, core: null, sortingCode };
}

function telescopic(
  id: string,
  sortingCode: string,
  label: string,
  description: string,
  oldId: string | null,
): Linearization {
  return { ...core(id, sortingCode, MMS_ROOT, description), label, oldId, core: 'MMS' };
}

const LINEARIZATIONS = [
  core('MMS', '01', MMS_ROOT, 'ICD-11 for Mortality and Morbidity Statistics'),
  core('ICHI', '02.01', '60347385', 'International Classification of Health Interventions (ICHI)'),
  core('ICF', '02.02', '1405434703', 'International Classification of Functioning, Disability and Health (ICF)'),
  telescopic(
    'PCL',
    '03',
    'Primary Care - Low Res. Set.',
    'ICD-11 Primary Care Low Resource Setting Linearization',
    'Primary_Care_Low_RS',
  ),
  telescopic('Research', '04', 'Research', 'ICD-11 Linearization for Research', null),
  telescopic(
    'MNH',
    '05',
    'Spec. Lin: Mental Health',
    'ICD-11 Mental Health Speciality Linearization',
    'Speciality_Adaptation_Mental_Health',
  ),
  telescopic(
    'DER',
    '06',
    'Spec. Lin: Dermatology',
    'ICD-11 Classification of Dermatological Diseases',
    'Specialty_Adaptation_Dermatology',
  ),
  telescopic(
    'MUS',
    '07',
    'Spec. Lin: Musculoskeletal',
    'ICD-11 Musculoskeletal Speciality Linearization',
    'Specialty_Adaptation_Musculoskeletal',
  ),
  telescopic(
    'NER',
    '08',
    'Spec. Lin: Neurology',
    'ICD-11 Neurology Speciality Linearization',
    'Specialty_Adaptation_Neurology',
  ),
  telescopic(
    'PED',
    '09',
    'Spec. Lin: Paediatrics',
    'ICD-11 Paediatrics Speciality Linearization',
    'Specialty_Adaptation_Paediatrics',
  ),
  telescopic(
    'OCU',
    '10',
    'Spec. Lin: Occupational Health',
    'ICD-11 Occupational Health Speciality Linearization',
    'Specialty_Adaptation_Occupational_Health',
  ),
  telescopic(
    'ENV',
    '11',
    'Spec. Lin: Environmental Health',
    'ICD-11 Environmental Health Speciality Linearization',
    'Specialty_Adaptation_Environmental_Health',
  ),
  telescopic(
    'RAR',
    '12',
    'Spec. Lin: Rare Diseases',
    'ICD-11 Rare Diseases Speciality Linearization',
    'Specialty_Adaptation_Rare_Diseases',
  ),
  telescopic(
    'OPH',
    '13',
    'Spec. Lin: Ophthalmology',
    'ICD-11 Ophthalmology Speciality Linearization',
    'Specialty_Adaptation_Ophthalmology',
  ),
  core('ICD-O', '25', '77159832', 'ICD-O Linearization'),
  telescopic(
    'PCH',
    '80.2',
    'Primary Care - High Res. Set.',
    'ICD-11 Primary Care High Resource Setting Linearization',
    'Primary_Care_High_RS',
  ),
];

/** The label in tables, and the one above a scale where that differs. */
const AXIS_LABELS: Record<string, [string, string?]> = {
  hasSeverity: ['Severity', 'Severity qualifier'],
  hasAlternativeSeverity1: ['Alternative Severity 1', 'Alt. severity qualifier 1'],
  hasAlternativeSeverity2: ['Alternative Severity 2', 'Alt. severity qualifier 2'],
  course: ['Course'],
  temporalPatternAndOnset: ['Temporal Pattern/Onset', 'Temporal Pattern and Onset'],
  timeInLife: ['Time in Life'],
  causality: ['Causality'],
  infectiousAgent: ['Infectious Agent'],
  chemicalAgent: ['Chemical Agent'],
  medication: ['Medication'],
  hasCausingCondition: ['Causing Condition', 'Has Causing Condition'],
  histopathology: ['Histopathology'],
  laterality: ['Laterality'],
  relational: ['Relational'],
  distribution: ['Distribution'],
  regional: ['Regional'],
  specificAnatomy: ['Specific Anatomy'],
  fractureSubtype: ['Fracture Subtype'],
  fractureOpenOrClosed: ['Fracture Open/Closed', 'Fracture Open or Closed'],
  jointInvolvementInFracture: ['Joint Involv. in Fracture', 'Joint Involvement in Fracture'],
  typeOfInjury: ['Type of Injury'],
  extentOfBurnByBodySurface: ['Extent of Burn by Body Surface'],
  extentOfFullThicknessBurnByBodySurface: [
    'Ext. of Full Thickness Burn by Body Surface',
    'Extent of Full Thickness Burn by Body Surface',
  ],
  outcomeOfFullThicknessBurn: ['Outcome of Full Thickness Burn'],
  durationOfComa: ['Duration of Coma'],
  levelOfConsciousness: ['Level of Consciousness'],
  hasGCSEyeScore: ['GCS Eye Score'],
  hasGCSMotorScore: ['GCS Motor Score'],
  hasGCSVerbalScore: ['GCS Verbal Score'],
  hasPupilReactionScore: ['Pupil Reaction Score'],
  hasManifestation: ['Has Manifestation'],
  associatedWith: ['Associated With'],
  activityWhenInjured: ['Activity when Injured'],
  diagnosisConfirmedBy: ['Diagnosis Confirmed By'],
  occupationalDescriptor: ['Occupational Descriptor'],
  mechanismOfInjury: ['Mechanism of Injury'],
  transportEventDescriptor: ['Transport Event Descriptor'],
  sportsActivityDescriptor: ['Sports Activity Descriptor'],
  placeOfOccurrence: ['Place of Occurrence'],
  alcoholUseInInjury: ['Alcohol Use', 'Alcohol Use in Injury'],
  psychoactiveDrugUseInInjury: ['Psychoactive Drug Use', 'Psychoactive Drug Use in Injury'],
  aspectsOfAssaultAndMaltreatment: ['Assault and Maltreatment', 'Aspects of Assault and Maltreatment'],
  aspectsOfIntentionalSelfHarm: ['Intentional Self-Harm', 'Aspects of Intentional Self-Harm'],
  aspectsOfArmedConflict: ['Armed Conflict', 'Aspects of Armed Conflict'],
  typeOfLegalIntervention: ['Legal Intervention', 'Type of Legal Intervention'],
  hasTarget: ['Target'],
  hasAction: ['Action'],
  hasMeans: ['Means'],
  additionalTarget: ['Additional Target'],
  specificAnatomicDetail: ['Specific Anatomic Detail'],
  medicament: ['Medicament'],
  measurement: ['Measurement'],
  therapeuticProduct: ['Therapeutic Product'],
  assistiveProduct: ['Assistive Product'],
  essentialPathologyTest: ['Essential Pathology Test'],
  quantifier: ['Quantifiers'],
  numberOfAnatomicalStructuresAnInterventionIsPerformedOn: [
    'Number of Anatomical Structures an Intervention is Performed On',
  ],
  numberOfInterventionsPerformed: ['Number of Interventions Performed'],
  numberOfTherapeuticProductsInserted: ['Number of Therapeutic Products Inserted'],
  telehealth: ['Telehealth'],
  initiatingOrMaintainingOrDiscontinuingOrResuming: [
    'Initiating/Maintaining/Discont./Res.',
    'Initiating / Maintaining / Discontinuing / Resuming',
  ],
  relationshipToOtherInterventions: ['Relationship to Other Interventions', 'Relationship to Other Intervention(s)'],
  natureOfIntervention: ['Nature of Intervention'],
  useOfEquipmentOrChallenge: ['Use of Equipment or Challenge'],
  recipient: ['Recipient'],
  creativeTherapy: ['Creative Therapy'],
  specificSkillsAndTechnique: ['Specific Skills and Technique'],
  tissueFlap: ['Tissue Flap'],
  tissueGraft: ['Tissue Graft'],
  objectOrSubstanceProducingInjury: [
    'Object or Substance Producing Injury',
    'Object, Living Thing or Substance Producing Injury',
  ],
  serotype: ['Serotype'],
  genomicAndChomosomalAnomaly: ['Genomic and Chromosomal Anomaly'],
};

function axes(names: string): string[] {
  return names.split(/\s+/).map((name) => SCHEMA + name);
}

const FIRST_AXES =
  axes(`hasSeverity hasAlternativeSeverity1 hasAlternativeSeverity2 course temporalPatternAndOnset timeInLife
  causality infectiousAgent chemicalAgent medication hasCausingCondition histopathology laterality
  relational distribution regional specificAnatomy`);
const LAST_AXES =
  axes(`fractureSubtype fractureOpenOrClosed jointInvolvementInFracture typeOfInjury extentOfBurnByBodySurface
  extentOfFullThicknessBurnByBodySurface outcomeOfFullThicknessBurn durationOfComa levelOfConsciousness
  diagnosisConfirmedBy hasManifestation associatedWith`);
const EXTERNAL_AXES = axes(`activityWhenInjured occupationalDescriptor mechanismOfInjury transportEventDescriptor
  objectOrSubstanceProducingInjury sportsActivityDescriptor placeOfOccurrence alcoholUseInInjury
  psychoactiveDrugUseInInjury aspectsOfAssaultAndMaltreatment aspectsOfIntentionalSelfHarm
  aspectsOfArmedConflict typeOfLegalIntervention`);
const INTERVENTION_AXES =
  axes(`hasTarget hasAction hasMeans additionalTarget specificAnatomicDetail laterality relational measurement
  medicament therapeuticProduct assistiveProduct essentialPathologyTest quantifier telehealth
  initiatingOrMaintainingOrDiscontinuingOrResuming relationshipToOtherInterventions natureOfIntervention
  useOfEquipmentOrChallenge recipient creativeTherapy specificSkillsAndTechnique tissueFlap tissueGraft`);

const CONSCIOUSNESS = {
  [`${SCHEMA}levelOfConsciousness`]: axes('hasGCSEyeScore hasGCSMotorScore hasGCSVerbalScore hasPupilReactionScore'),
};
const QUANTIFIERS =
  axes(`quantifier numberOfAnatomicalStructuresAnInterventionIsPerformedOn numberOfInterventionsPerformed
  numberOfTherapeuticProductsInserted`);
const OF_ICD = LINEARIZATIONS.map(({ id }) => id).filter((id) => id !== 'ICF' && id !== 'ICHI');

export const DEFAULT_DEFINITIONS: Definitions = {
  linearizations: LINEARIZATIONS,
  axes: Object.entries(AXIS_LABELS).map(([name, [tableLabel, scaleLabel = tableLabel]]) => ({
    uri: SCHEMA + name,
    tableLabel,
    scaleLabel,
  })),
  entityTypes: [
    // "Chomosomal" is WHO's spelling.
    {
      id: 'ICD',
      linearizations: OF_ICD,
      axes: [...FIRST_AXES, ...axes('serotype genomicAndChomosomalAnomaly'), ...LAST_AXES],
      subAxes: CONSCIOUSNESS,
    },
    {
      id: 'ExternalCauses',
      linearizations: OF_ICD,
      axes: [...EXTERNAL_AXES, ...FIRST_AXES, ...LAST_AXES],
      subAxes: CONSCIOUSNESS,
    },
    {
      id: 'ICHIIntervention',
      linearizations: ['ICHI'],
      axes: INTERVENTION_AXES,
      subAxes: { [`${SCHEMA}quantifier`]: QUANTIFIERS },
    },
  ],
};

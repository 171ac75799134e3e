/** The package has no types of its own. These are the parts of DMN's model that the import reads. */
declare module 'dmn-moddle' {
  interface Expression {
    readonly text?: string;
  }

  export interface DecisionLogic {
    readonly $type: string;
    readonly hitPolicy?: string;
    readonly input?: readonly { readonly label?: string; readonly inputExpression?: Expression }[];
    readonly output?: readonly { readonly defaultOutputEntry?: Expression }[];
    readonly rule?: readonly {
      readonly inputEntry?: readonly Expression[];
      readonly outputEntry?: readonly Expression[];
    }[];
  }

  export interface Definitions {
    readonly drgElement?: readonly {
      readonly $type: string;
      readonly id?: string;
      readonly name?: string;
      readonly decisionLogic?: DecisionLogic;
    }[];
  }

  export class DmnModdle {
    fromXML(xml: string): Promise<{ rootElement: Definitions; warnings: { message: string }[] }>;
  }
}

import { z } from 'zod';
import type { Method } from '@/server/learn/method';

/** One control of a method's form. */
export const settingField = z.object({
  name: z.string(),
  description: z.string(),
  kind: z.enum(['boolean', 'integer', 'number', 'choice', 'string', 'array']),
  /** The default value. It is left out where the method chooses one for itself. */
  initial: z.union([z.boolean(), z.number(), z.string(), z.array(z.string())]).optional(),
  options: z.array(z.string()).optional(),
  minimum: z.number().optional(),
  maximum: z.number().optional(),
});
type SettingField = z.infer<typeof settingField>;

/**
 * Derives the form for a method's settings from its schema. A setting that no control fits keeps
 * its default.
 */
export function listSettingFields({ settings }: Method): SettingField[] {
  const { properties = {} } = z.toJSONSchema(settings, { io: 'input', unrepresentable: 'any' });
  const defaults = settings.parse({}) as Record<string, unknown>;
  return Object.entries(properties).flatMap(([name, property]) => {
    if (typeof property === 'boolean') return [];
    const { type, description = '', enum: options, minimum, maximum } = property;
    const initial = defaults[name];
    const kind = options ? 'choice' : type;
    const field = settingField.safeParse({
      name,
      description,
      kind,
      initial,
      options,
      minimum,
      maximum,
    });
    return field.success ? [field.data] : [];
  });
}

import { Input } from '@/components/ui/field';
import { LIMITS } from '@/server/limits';

export function FindCase({
  value,
  onChange,
}: {
  value: string;
  onChange: (value: string) => void;
}) {
  return (
    <Input
      type="search"
      label="Find a case by its id or its content"
      hideLabel
      placeholder="Search by id, value or words"
      className="w-full sm:w-64"
      maxLength={LIMITS.searchLength}
      value={value}
      onChange={({ target }) => onChange(target.value)}
    />
  );
}

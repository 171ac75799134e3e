import { Input } from '@/components/ui/field';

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
      label="Find a case by its id"
      hideLabel
      placeholder="Find a case by its id"
      className="w-full sm:w-56"
      maxLength={1000}
      value={value}
      onChange={({ target }) => onChange(target.value)}
    />
  );
}

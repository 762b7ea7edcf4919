import { Pencil, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';

export function PageFrame({
  title,
  action,
  children,
}: {
  title: string;
  action?: ReactNode;
  children: ReactNode;
}): ReactNode {
  return (
    <section className="panel mail-page" aria-label={title}>
      <header className="row toolbar">
        <h2 className="spacer">{title}</h2>
        {action}
      </header>
      <div>{children}</div>
    </section>
  );
}

export function EditAndRemove({
  name,
  onEdit,
  onRemove,
}: {
  name: string;
  onEdit: () => void;
  onRemove?: () => void;
}): ReactNode {
  return (
    <span className="inline">
      <button type="button" className="subtle" aria-label={`Edit ${name}`} onClick={onEdit}>
        <Pencil />
      </button>
      <button type="button" className="subtle" aria-label={`Remove ${name}`} disabled={!onRemove} onClick={onRemove}>
        <Trash2 />
      </button>
    </span>
  );
}

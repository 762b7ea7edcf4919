import type { ReactNode } from 'react';

export function Card({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <section className="panel card">
      <h2>{title}</h2>
      <div className="fields">{children}</div>
    </section>
  );
}
